"""Fees, from one fund to both layers of a fund of funds."""

from analytics._moves import keep_moved_names

keep_moved_names(__name__)
