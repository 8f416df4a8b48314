"""Finds: A point with no result, or with all of them withdrawn.

Why: The evaluation accounts for every point.
Example: A withdrawn microphone.
Kind: The pilot's alone
"""
