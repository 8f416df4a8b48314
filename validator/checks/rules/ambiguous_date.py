"""Finds: A date whose day and month could be swapped.

Why: A drift correction depends on the date.
Example: `03/04/2026`.
Kind: Validity
"""
