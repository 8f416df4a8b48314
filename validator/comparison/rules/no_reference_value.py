"""Finds: Results with no assigned value, no result of the reference laboratory, or a reference value of zero for a
    relative d.

Why: They get no degree of equivalence; the others are evaluated.
Example: A participant that assigned.csv does not list.
Kind: The pilot's alone
"""
