"""Finds: A file that names another participant than the one it is checked as, or a participant that is not listed.

Why: One laboratory's results could be evaluated as another's.
Example: A file that states "Participant, A", saved as B.csv in the submissions folder.
Kind: Reading
"""
