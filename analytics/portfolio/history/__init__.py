"""The funds' completed history: an estimate, with its error, for every return that is missing."""

from analytics._moves import keep_moved_names

keep_moved_names(__name__)
