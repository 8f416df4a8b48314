"""Finds: Correlated results with too many subsets to try them all.

Why: The chi-squared rule chose the subset, and a larger one may pass.
Example: Forty results corrected for drift, ten of them discrepant.
Kind: The pilot's alone
"""
