"""Finds: Under a random-effects method, results that fail the chi-squared test, or a tau that is most of U(d).

Why: The scatter widens every U(d), so a blunder can pass as equivalent. With five results, Mandel and Paule's method
    can fail none.
Example: Four results of 1.000 g and one of 10.000 g, all equivalent.
Kind: The pilot's alone
Threshold times_u, from 0.1 to 1000000: How many times the median stated u that tau may be.
"""
