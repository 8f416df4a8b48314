"""The rules of one submission, a file each. `checks.units` says what a file may define."""
