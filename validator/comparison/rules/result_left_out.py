"""Finds: A result that cannot be used although its error was waived, or a round robin's cell with a single result.

Why: No number leaves the evaluation in silence.
Example: A value with no uncertainty.
Kind: The pilot's alone
"""
