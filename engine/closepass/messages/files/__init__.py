"""Turns bytes into text and tables, whatever the archive, encoding, delimiter or workbook format."""
