"""The rules that `record` raises in the course of its work, a file each."""
