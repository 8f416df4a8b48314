"""Finds: A required detail that is absent or cannot be read.

Why: The report needs it, and it is hard to get months later.
Example: No serial number.
Kind: Validity
"""
