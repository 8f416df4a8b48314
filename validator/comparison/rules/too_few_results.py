"""Finds: A point with results, but fewer that carry weight than the method needs.

Why: One result is no comparison, so the point gets no reference value.
Example: An optional frequency that one laboratory measured.
Kind: The pilot's alone
"""
