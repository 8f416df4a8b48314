"""Finds: A limit table in another unit than its quantity, or with no row for any point.

Why: It would judge every result wrongly, or none at all.
Example: The distortion table on a level.
Kind: Protocols and other YAML files
Severity: always an error
"""
