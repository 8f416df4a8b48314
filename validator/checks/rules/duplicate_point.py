"""Finds: A result given twice for one point.

Why: Only one can be evaluated.
Example: Rows for both 105.93 Hz and 105.925 Hz.
Kind: Validity
Severity: always an error
"""
