"""Finds: A file on record that is gone, or whose hash has changed.

Why: It is no longer what the participant sent.
Example: An original opened in Excel and saved.
Kind: The pilot's alone
Severity: always an error
"""
