"""The playground, in which a reader's browser runs `lsys`.

- `web` is the page: its form, styles and scripts. Start at ``web/main.js``.
- `engine` is the Python that runs in the browser, in a worker. It needs only NumPy.
- `presets` lists the examples to choose from, and `address` writes the links that open it.
- `pins` says which Pyodide and which NumPy it runs on.

``book/_ext/playground`` puts all that into the site, and ``book/_tools/site/bundle.py`` fetches Python.
"""
