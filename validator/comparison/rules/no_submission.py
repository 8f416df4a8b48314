"""Finds: A participant with no accepted submission and no withdrawal.

Why: The evaluation goes on without it, which must not happen by oversight.
Example: A file left in the mailbox.
Kind: The pilot's alone
"""
