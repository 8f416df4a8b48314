"""Finds: A file that carries another comparison's identifier.

Why: Two comparisons can share headings, so the wrong template could otherwise pass.
Example: Last year's template, filled in again.
Kind: Validity
"""
