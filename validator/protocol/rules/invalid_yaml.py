"""Finds: Text that is not YAML, or that has a tag.

Why: Nothing in it can be relied on. Tags are refused so that a file cannot execute anything.
Example: A tab used for indentation.
Kind: Protocols and other YAML files
Severity: always an error
"""
