"""Removing the correlation between successive errors."""
