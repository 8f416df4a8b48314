"""Finds: A reason, title, description or remark that runs into a `#` with no quotes around it.

Why: To YAML the rest of the line is a comment, so the report would print half a sentence.
Example: `reason: Microphone #3 was dropped.`
Kind: Protocols and other YAML files
"""
