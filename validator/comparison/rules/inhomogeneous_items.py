"""Finds: Test items that differ from each other by too much beside sigma_pt.

Why: A laboratory's score would depend on which item it was sent.
Example: s_s of 0.012 mg/kg with sigma_pt of 0.028 mg/kg.
Kind: The pilot's alone
Threshold share, from 0 to 1000: The share of sigma_pt that s_s may reach. ISO 13528 sets 0.3.
"""
