"""Finds: An expanded uncertainty above the limit table's maximum.

Why: Such a result cannot show conformance, whatever its value.
Example: 0.164 dB at 1 kHz, where 0.15 dB is permitted.
Kind: Conformance
"""
