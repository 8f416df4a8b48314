"""Finds: A record of format 1, which holds files and no numbers.

Why: Until it is migrated, its files are read afresh each time, and an edit of the protocol goes unnoticed.
Example: A comparison begun with an earlier release, and not written to since.
Kind: The pilot's alone
"""
