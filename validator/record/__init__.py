"""The pilot's record: who sent what, when, and what was allowed."""
