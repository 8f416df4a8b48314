"""Finds: A decision, or a table of the pilot's, that has no effect on the evaluation.

Why: The report would suggest that it had.
Example: A second correct-drift for the same results.
Kind: The pilot's alone
"""
