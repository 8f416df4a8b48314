"""Finds: A detail outside its range, other than expected, or unreadable.

Why: Another serial number or edition of the standard can explain a discrepant result.
Example: A pressure coefficient of -0.00184 dB/kPa, a tenth of the usual.
Kind: Presentation
"""
