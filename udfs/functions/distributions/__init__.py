"""Fitted distributions, and the VaR and expected shortfall that they give."""
