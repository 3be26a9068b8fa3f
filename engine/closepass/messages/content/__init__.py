"""Interprets the fields of a CDM, whichever format they came in."""
