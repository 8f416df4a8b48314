"""Finds: An assigned value, or a result of the reference laboratory, with no uncertainty.

Why: It is taken as exact, which makes U(d) too small if it is not.
Example: An assigned.csv with no column U.
Kind: The pilot's alone
"""
