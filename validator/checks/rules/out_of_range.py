"""Finds: A value outside the protocol's plausible range.

Why: It shows a lost sign, a slipped decimal mark or another unit.
Example: A sensitivity of 26.88 dB for -26.88 dB.
Kind: Validity
"""
