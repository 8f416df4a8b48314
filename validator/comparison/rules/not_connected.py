"""Finds: A laboratory that shares no artefact, directly or through others, with a linking laboratory.

Why: Its deviation cannot be told from its artefact's value.
Example: The only laboratory to measure a replacement microphone.
Kind: The pilot's alone
"""
