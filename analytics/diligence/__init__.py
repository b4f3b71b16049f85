"""Due diligence from returns alone: signs that they may not be real, and whether they show skill."""
