"""Forecasts of risk, and their backtests."""
