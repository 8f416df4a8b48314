"""Finds: With `--compare-methods`, the method that the tests of the NIST Decision Tree point to.

Why: It advises. The pilot chooses, and with few laboratories the tests can tell little.
Example: Results that are not homogeneous, but symmetric and normal, suggest bayes-gauss.
Kind: The pilot's alone
Threshold homogeneity, from 1e-9 to 0.5: The significance level of the chi-squared test.
Threshold normality, from 1e-9 to 0.5: That of Shapiro and Wilk's test.
Threshold symmetry, from 1e-9 to 0.5: That of Miao, Gel and Gastwirth's test.
"""
