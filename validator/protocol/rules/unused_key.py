"""Finds: A key under `evaluation` that the method does not use.

Why: The author expects an effect that there will not be.
Example: `sigma_pt` with `method: weighted-mean`.
Kind: Protocols and other YAML files
"""
