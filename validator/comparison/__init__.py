"""A whole comparison: its files to arrays for the evaluation module, and the numbers back to named results."""
