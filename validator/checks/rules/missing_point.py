"""Finds: A required result that is absent, blank or a dash; or an uncertainty with no value beside it.

Why: A lost row looks the same as one that was not measured. Optional points and declared scopes are exempt.
Example: No row for 250 Hz.
Kind: Validity
"""
