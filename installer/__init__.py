"""Builds the Windows installer, on Debian or Ubuntu with NSIS: ``python -m installer``."""
