"""Finds: A value with no uncertainty.

Why: It can have no weight and no degree of equivalence.
Example: An empty cell under `U_spl`.
Kind: Validity
"""
