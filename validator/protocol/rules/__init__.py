"""The rules that `protocol` raises in the course of its work, a file each."""
