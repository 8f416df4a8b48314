"""Finds: A point that cannot be linked to the earlier comparison.

Why: It has no linked result; the other points are evaluated.
Example: 80 Hz, where the earlier comparison has only octaves.
Kind: The pilot's alone
"""
