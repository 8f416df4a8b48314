"""Finds: Under linked-single, a linking laboratory whose earlier degree of equivalence has |d| above U(d).

Why: It keeps that figure, so this comparison does not judge it; but the link is weak at this point.
Example: A row of the link table with d = -0.47 and U = 0.39.
Kind: The pilot's alone
"""
