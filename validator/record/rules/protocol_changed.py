"""Finds: An edit of the protocol that bears on results which were accepted before it.

Why: Their numbers, meaning or validity would change with no one told. Undo the edit, or adopt it with a reason.
Example: `coverage_factor` changed from 2 to 1.
Kind: The pilot's alone
Severity: always an error
"""
