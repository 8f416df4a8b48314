"""Finds: No uncertainty budget, where the protocol requires one.

Why: The reported uncertainties cannot be reviewed without it.
Example: The template's Budget sheet left empty.
Kind: Validity
"""
