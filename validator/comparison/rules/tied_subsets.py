"""Finds: More than one largest consistent subset.

Why: The reference value then rests on a choice, which the report should state.
Example: Three results of which either outer one can be left out.
Kind: The pilot's alone
"""
