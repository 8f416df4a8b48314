"""Finds: An evaluation that gives no reference value at any point.

Why: It must not pass for a success.
Example: The weighted mean of results that have no uncertainties.
Kind: The pilot's alone
Severity: always an error
"""
