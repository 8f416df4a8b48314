"""Finds: A z score, or z' where that counts, that is questionable.

Why: One sound result in twenty does this. Twice running, it calls for action (ISO 13528).
Example: z = 2.4.
Kind: The pilot's alone
Threshold above, from 0.1 to 1000: The size of score above which it is given. ISO 13528 sets 2.
"""
