# Publishing needs one setting of the repository: Settings > Pages > Source > GitHub Actions.
name: Book

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  build:
    runs-on: ubuntu-latest
    timeout-minutes: 90
    strategy:
      fail-fast: false
      matrix:
        python: ["3.11", "3.13"]
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v7
        with:
          python-version: ${{ matrix.python }}
          cache: pip
          cache-dependency-path: constraints.txt
      - run: npm install --ignore-scripts --prefix "$RUNNER_TEMP" gltf-validator@2.0.0-dev.3.10
      - run: python3 -m venv "$RUNNER_TEMP/nbgrader" && "$RUNNER_TEMP/nbgrader/bin/pip" install nbgrader==0.9.6
      - run: python3 run.py test
        env:
          LSYS_NBGRADER: ${{ runner.temp }}/nbgrader/bin/nbgrader
          LSYS_GLTF_VALIDATOR: ${{ runner.temp }}/node_modules/gltf-validator
      - run: python3 run.py book --bundle
      # GitHub's runner comes with Chrome, so no browser is installed.
      - run: python3 run.py site-test
        env:
          LSYS_CHROMIUM: google-chrome
      - if: matrix.python == '3.13'
        uses: actions/upload-pages-artifact@v5
        with:
          path: _build/html

  publish:
    if: github.event_name == 'push'
    needs: build
    runs-on: ubuntu-latest
    concurrency: pages
    permissions:
      id-token: write
      pages: write
    environment:
      name: github-pages
      url: ${{ steps.deploy.outputs.page_url }}
    steps:
      - id: deploy
        uses: actions/deploy-pages@v5
