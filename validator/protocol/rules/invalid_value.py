"""Finds: A value of the wrong kind, outside its domain, or at odds with another.

Why: It cannot mean what the author intended.
Example: `range: [140, 60]`.
Kind: Protocols and other YAML files
Severity: always an error
"""
