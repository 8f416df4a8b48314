"""Finds: A deviation from nominal beyond the limit table's bounds. The bounds are included, and U is not added.

Why: It is a verdict on the instrument, so the submission stays valid.
Example: 1978.7 Hz at the 2 kHz setting, 0.83 % from 1995.26 Hz, where 0.7 % is allowed.
Kind: Conformance
"""
