"""What the portfolio held in each period, and what that earned."""
