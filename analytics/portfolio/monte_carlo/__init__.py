"""The simulation of the portfolio's next return, today and at each past date."""
