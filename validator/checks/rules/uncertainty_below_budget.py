"""Finds: A reported uncertainty smaller than the participant's own budget gives, beyond rounding.

Why: The result would get more weight than the laboratory can support.
Example: 0.15 dB reported where the budget gives 0.178 dB.
Kind: Budgets
"""
