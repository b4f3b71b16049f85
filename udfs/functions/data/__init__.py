"""Converting, checking and repairing data."""
