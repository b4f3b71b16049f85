"""Adapters for released names that only a replaced mechanism needed. Nothing else imports them."""
