"""Finds: Results that a decision corrected for drift, or gave an added uncertainty.

Why: Nothing is changed without saying so.
Example: A correction of 0.0002 dB a day.
Kind: The pilot's alone
"""
