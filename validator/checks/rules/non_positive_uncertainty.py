"""Finds: An uncertainty that is zero or negative, or a negative component in a budget.

Why: A zero would take all the weight in a weighted mean.
Example: `0.00`, rounded from 0.004.
Kind: Validity
Severity: always an error
"""
