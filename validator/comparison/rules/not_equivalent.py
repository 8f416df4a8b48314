"""Finds: A degree of equivalence with |d| above U(d).

Why: The result does not support the laboratory's stated uncertainty.
Example: d = -0.206 dB with U(d) = 0.087 dB.
Kind: The pilot's alone
"""
