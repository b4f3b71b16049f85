# The tests and the linters of .ci/run, on the oldest and the newest Python that fofrisk supports.
name: Tests

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  linux:
    runs-on: ubuntu-latest
    timeout-minutes: 60
    strategy:
      fail-fast: false
      matrix:
        python: ["3.11", "3.14"]
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: ${{ matrix.python }}
          cache: pip
          cache-dependency-path: pyproject.toml
      # Carlito has the widths of Calibri, by which the sheets fit their pages.
      - name: Install LibreOffice
        run: >-
          bash .ci/packages
          libreoffice-calc libreoffice-script-provider-python python3-uno fonts-crosextra-carlito
      - name: Install fofrisk
        run: pip install -e ".[test,lint]"
      - run: ruff check .
      - run: ruff format --check .
      - run: mypy
      - run: lint-imports
      - run: pytest -q -n auto --dist worksteal
