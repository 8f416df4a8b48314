"""The rules that `budgets` raises in the course of its work, a file each."""
