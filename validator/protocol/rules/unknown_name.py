"""Finds: A name that refers to nothing.

Why: What it was meant to select would be passed over.
Example: `nominal: level_seting`.
Kind: Protocols and other YAML files
Severity: always an error
"""
