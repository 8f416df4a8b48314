"""Finds: A file among the submissions that is no participant's, or a participant's second.

Why: Its results would be dropped or counted twice.
Example: `A (1).csv` beside `A.csv`.
Kind: The pilot's alone
Severity: always an error
"""
