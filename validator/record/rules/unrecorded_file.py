"""Finds: A file among the submissions that the record does not know, from a participant who is on record.

Why: The record decides which version counts, so the file is not used.
Example: A revision copied in by hand.
Kind: The pilot's alone
"""
