"""Finds: A reference value whose results fail the chi-squared test at the protocol's alpha.

Why: Its uncertainty is then likely too small.
Example: Chi-squared of 8.30 on 3 degrees of freedom.
Kind: The pilot's alone
"""
