"""Finds: A cell that fails one of those tests at the second level.

Why: It stays in until a decision removes it.
Example: One laboratory's mean far from all the others.
Kind: The pilot's alone
Threshold alpha, from 1e-9 to 0.5: The significance level. ISO 5725-2 sets 1 %.
"""
