"""Uncertainty budgets: one engine, fed from YAML, from a table, or from measurement parameters."""
