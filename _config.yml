title: lsys-compendium
author: the lsys-compendium developers
copyright: "2026"
only_build_toc_files: true
exclude_patterns: [_ext, _playground, _tools, _static, "**.ipynb_checkpoints"]

execute:
  execute_notebooks: cache # book/_ext/fresh_cache.py keys it on lsys/, data/ and the pins
  timeout: 300
  stderr_output: error

parse:
  myst_enable_extensions: [colon_fence, deflist, dollarmath, smartquotes]

bibtex_bibfiles: [references.bib]

sphinx:
  recursive_update: true # add to the theme's options, and do not replace them
  extra_extensions:
    - sphinx_exercise
    - sphinx-mathjax-offline
  local_extensions: # each with the folder from which it is imported
    book._ext.api: .
    book._ext.causes: .
    book._ext.chapters: .
    book._ext.editions: .
    book._ext.fill_cache: .
    book._ext.fresh_cache: .
    book._ext.gallery: .
    book._ext.glossary: .
    book._ext.harvest: .
    book._ext.ledger_pages: .
    book._ext.moved: .
    book._ext.namesakes: .
    book._ext.playground: .
    book._ext.quizzes: .
    book._ext.search: .
    book._ext.solutions: .
    book._ext.theme_fixes: .
    book._ext.versions: .
  config:
    bibtex_reference_style: author_year
    # Of an example with prompts, the copy button takes the code alone.
    copybutton_prompt_is_regexp: true
    copybutton_prompt_text: '>>> |\.\.\. |\.\.\.$|\$ '
    default_role: code
    html_context: {default_mode: auto}
    html_domain_indices: false
    html_favicon: _static/favicon.svg
    html_show_copyright: false
    html_theme_options: {use_download_button: false}
    myst_heading_anchors: 3
    nb_code_prompt_hide: Hide the code
    nb_code_prompt_show: Show the code
    nb_execution_raise_on_error: true
    nb_execution_show_tb: true
    nb_merge_streams: true
    # Other packages' classes have no page to link to. One of ours that has none is a warning.
    nitpick_ignore_regex: [["py:(class|exc|obj)", '(?!lsys\.)[a-z]\w*\..*']]
    numfig_format: {figure: "%.0s"} # captions carry the papers' own figure numbers
    toc_object_entries_show_parents: hide
