"""Finds: A key given twice in one mapping.

Why: YAML would silently keep the last.
Example: Two quantities named `spl`.
Kind: Protocols and other YAML files
Severity: always an error
"""
