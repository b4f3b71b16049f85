"""What a fund's record shows: returns, ratios, drawdowns, skill and red flags."""

from analytics._moves import keep_moved_names

keep_moved_names(__name__)
