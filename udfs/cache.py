"""Results kept by the content of their inputs. The fits of ``analytics`` share the one memory."""

from analytics.memory import CACHE, MAX_BYTES, Cache, P, T, digest, shared, shared_sealed

__all__ = ["CACHE", "MAX_BYTES", "Cache", "P", "T", "digest", "shared", "shared_sealed"]
