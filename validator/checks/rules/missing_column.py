"""Finds: An axis, a required quantity or its uncertainty with no column.

Why: The results cannot be placed or weighted without it.
Example: A table with `spl` and no `U_spl`.
Kind: Validity
Severity: always an error
"""
