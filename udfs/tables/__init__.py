"""Readers of particular tables, such as holdings, terms and limits. ``udfs.cells`` has what all share."""
