"""Finds: Results that scatter beyond their uncertainties even without their few suspects.

Why: No one laboratory is then to blame, so the screen names only those that stand out from the scatter.
Example: Ten results with U of 0.02 g, spread evenly over 0.2 g.
Kind: The pilot's alone
Threshold alpha, from 1e-9 to 0.5: The significance level of the chi-squared test of the rest.
Threshold excess, from 1 to 1000000: How many times its degrees of freedom their chi-squared must be. Over many points,
    a trifle would be significant.
Threshold minority, from 0 to 0.5: The share of a point's results that may be set aside as suspect. One always may.
Threshold gross, from 1 to 1000000: A result so many robust standard deviations from the median is set aside in any
    case; and so is a laboratory whose mean squared discrepancy is so many times the median laboratory's.
"""
