"""Finds: A sound source whose operating and mounting conditions vary more than the method does.

Why: A more accurate method then gains nothing, and a round robin says little about the method (ISO 5114-1).
Example: sigma_omc of 2 dB with sigma_R0 of 1.5 dB.
Kind: Budgets
"""
