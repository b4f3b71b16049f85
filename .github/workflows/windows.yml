# The checks of .ci/windows, on real Windows and with the interpreter of a release. The runner has no Excel.
name: Windows

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:

permissions:
  contents: read

defaults:
  run:
    # Unlike PowerShell, bash stops at the first command that fails.
    shell: bash

jobs:
  build:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - name: Build the installer
        run: |
          bash .ci/packages nsis
          pip install ".[installer]"
          python -m installer
      - uses: actions/upload-artifact@v4
        with:
          name: installer
          path: fofrisk-*-setup.exe
          if-no-files-found: error

  check:
    needs: build
    runs-on: windows-latest
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - uses: actions/download-artifact@v4
        with:
          name: installer
      - name: Install what the tests need
        run: |
          pip wheel --wheel-dir dist . uv
          pip install --no-index --find-links dist fofrisk
          pip install pytest
      - name: Install, call through the DLL, upgrade and remove
        run: |
          FOFRISK_SETUP=$(cygpath -aw fofrisk-*-setup.exe)
          FOFRISK_WHEELS=$(cygpath -aw dist)
          export FOFRISK_SETUP FOFRISK_WHEELS
          python -m pytest -q --confcutdir tests/windows tests/windows

  publish:
    if: startsWith(github.ref, 'refs/tags/')
    needs: check
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          name: installer
      - name: Attach it to the tag's release
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
        run: |
          sha256sum fofrisk-*-setup.exe >SHA256SUMS
          gh release view "$GITHUB_REF_NAME" || gh release create "$GITHUB_REF_NAME" --verify-tag --generate-notes
          gh release upload "$GITHUB_REF_NAME" fofrisk-*-setup.exe SHA256SUMS
