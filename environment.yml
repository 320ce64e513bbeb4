# An alternative to the .venv that run.py makes. From the top of the checkout:
#   micromamba create -f environment.yml      (or: conda env create -f environment.yml)
#   micromamba run -n lsys-compendium python run.py --current-env test
name: lsys-compendium
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python=3.12
  - pip
  # The library
  - biopython>=1.84
  - ipython>=8
  - ipywidgets>=8.1
  - lazy-loader>=0.4
  - matplotlib-base>=3.9
  - mpmath>=1.3
  - numba>=0.60
  - numpy>=2.0
  - pillow>=10
  - pylatexenc>=2.10,<3
  - scipy>=1.13
  - sympy>=1.13
  - tabulate>=0.9
  - tqdm>=4.66
  - typer>=0.18
  # The book. pip adds the rest of the extras of pyproject.toml.
  - jupyter-book=1.0.4.post1
  - sphinx-book-theme=1.1.4
  - pydata-sphinx-theme=0.15.4
  - ipykernel>=6.29,<7
  - jupyterlab>=4.2
  - pip:
      - -e .[book,cluster,dev,mesh,slides]
