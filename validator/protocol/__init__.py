"""YAML to models: protocols, limit tables, rule sets and decisions."""
