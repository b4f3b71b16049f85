"""The functions of a fund of funds."""
