"""Finds: A key that the format does not have.

Why: A typo would otherwise turn a check off.
Example: `decimal: 2`.
Kind: Protocols and other YAML files
Severity: always an error
"""
