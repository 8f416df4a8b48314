"""Finds: Results that a decision gave an added uncertainty.

Why: Nothing is changed without saying so.
Example: 0.01 g for the artefact's instability in transfer.
Kind: The pilot's alone
"""
