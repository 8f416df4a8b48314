"""Finds: In a linear pool, a result with two degrees of freedom or fewer.

Why: Its t distribution has no variance, so its u is taken as the scale, and as the deviation in the pool's uncertainty.
Example: A mean of three readings.
Kind: The pilot's alone
"""
