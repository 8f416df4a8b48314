"""Outcomes to text, CSV, workbooks and HTML."""
