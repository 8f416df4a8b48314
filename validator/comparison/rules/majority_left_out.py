"""Finds: A reference value from which the outlier rule has left out more than half of the results.

Why: It then stands for a minority, and those that it calls outliers may well agree with each other.
Example: One discrepant result is kept by a decision, and five others are dropped to suit it.
Kind: The pilot's alone
"""
