"""Builds the Windows installer, on any system that has NSIS: ``python -m installer``."""
