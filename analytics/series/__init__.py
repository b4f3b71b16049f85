"""Labelled series on a time axis, and how several of them are matched by date."""
