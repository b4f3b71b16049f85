"""The monthly questions: the forecast and its record, limits, contributions, and funds to watch or buy."""
