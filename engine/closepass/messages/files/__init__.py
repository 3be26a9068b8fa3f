"""Bytes to text and tables: archives, encodings, delimiters and workbooks."""
