"""Finds: A required key that is absent.

Why: There is no safe default for it.
Example: A decision with no `reason`.
Kind: Protocols and other YAML files
Severity: always an error
"""
