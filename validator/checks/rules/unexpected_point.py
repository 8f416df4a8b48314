"""Finds: A row at a setting that the protocol does not have. A rounding of a point is that point.

Why: It is usually a typing error, and its results belong somewhere else.
Example: 600 Hz for 630 Hz.
Kind: Validity
Severity: always an error
"""
