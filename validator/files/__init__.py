"""Bytes in and out: folders, text encodings, and writing CSV and workbooks safely."""
