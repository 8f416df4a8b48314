"""Finds: A result that is only an upper bound.

Why: It takes no weight, and gets no degree of equivalence or score.
Example: <0.015 mg/kg.
Kind: The pilot's alone
"""
