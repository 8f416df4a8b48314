"""Finds: A slope, a step or a far repeat in the pilot's dated measurements of the artefact.

Why: A change in the artefact would be blamed on whoever measured it next.
Example: A fall of 0.05 dB between two repeats, each with U of 0.02 dB.
Kind: The pilot's alone
Threshold alpha, from 1e-9 to 0.5: The chance of a false slope or step at any point (Bonferroni).
Threshold times_u, from 0.1 to 1000000: How many times its U a repeat may lie from the mean of the repeats.
"""
