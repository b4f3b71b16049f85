"""The risk of hedge funds and funds of funds, with pandas in and out."""
