"""The product's version, read by the build and by ``RISK_VERSION``."""

__version__ = "0.2.0"
