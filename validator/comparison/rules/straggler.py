"""Finds: A cell of a round robin that fails Cochran's test, or Grubbs's for one or two outliers, at the first level.

Why: ISO 5725-2 marks it and leaves it in.
Example: One laboratory's spread three times the others'.
Kind: The pilot's alone
Threshold alpha, from 1e-9 to 0.5: The significance level. ISO 5725-2 sets 5 %.
"""
