"""Finds: An uncertainty of the reference value from a spread that is zero, or much less than the stated uncertainties
    imply.

Why: Results that agree by chance or by rounding would make the reference value look better known than it is.
Example: Two equal results, with U of 0.02 g and 0.04 g.
Kind: The pilot's alone
Threshold alpha, from 1e-9 to 0.5: The chance of so small a spread among sound results.
"""
