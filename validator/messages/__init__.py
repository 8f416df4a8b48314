"""Findings, errors, and the English that they share."""
