"""The Python of the playground: its versions, and the SHA-256 digests of their files."""

#: Pyodide is Python for browsers. The digest is that of its package on npm.
PYODIDE = "314.0.8"
PYODIDE_DIGEST = "9a52704e0ae5b07aaacb8e4fed9f1658e8024694a078695ea45ac79dee4cefcb"
#: The version of Python in it, and its name for itself among the platforms of wheels.
PYTHON = "3.14"
PLATFORM = "pyemscripten_2026_0_wasm32"

NUMPY = "2.6.0"
NUMPY_DIGEST = "25d2d483a1f15de63ea4a840f2ba0995bcf6e752a51394d67d3460632022a7fc"
NUMPY_WHEEL = f"numpy-{NUMPY}-cp314-cp314-{PLATFORM}.whl"

#: Where Pyodide's makers publish this version, with a NumPy of their own. A site without the bundle
#: loads both from there.
DISTRIBUTION = f"https://cdn.jsdelivr.net/pyodide/v{PYODIDE}/full/"
#: About how much a browser loads, for the progress bar.
MEGABYTES = 20
