"""Finds: An assigned value whose standard uncertainty is not negligible beside sigma_pt.

Why: z would blame laboratories for it, so the signals go by z'.
Example: u of 0.0041 mg/kg with sigma_pt of 0.0066 mg/kg.
Kind: The pilot's alone
Threshold share, from 0 to 1000: The share of sigma_pt that is negligible. ISO 13528 sets 0.3.
"""
