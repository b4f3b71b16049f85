"""One fund against factors: style analysis and betas."""
