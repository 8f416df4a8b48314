"""Finds: A z score, or z' where that counts, that is unsatisfactory.

Why: The laboratory should look for the cause.
Example: z = -4.7.
Kind: The pilot's alone
Threshold from, from 0.1 to 1000: The size of score from which it is given. ISO 13528 sets 3.
"""
