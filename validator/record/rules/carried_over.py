"""Finds: A version accepted in format 1, which today's reader doubts or may read otherwise.

Why: It still counts. Format 1 kept no numbers to compare with, so only the pilot can tell whether they have moved.
Example: A unit in the table's title, which is now converted.
Kind: The pilot's alone
"""
