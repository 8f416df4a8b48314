"""Finds: Two rows of a limit table that hold the same frequency.

Why: The verdict would depend on their order.
Example: `to: 160` followed by `from: 160`.
Kind: Protocols and other YAML files
Severity: always an error
"""
