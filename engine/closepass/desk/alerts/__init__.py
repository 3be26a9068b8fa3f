"""Deciding what to tell whom, and telling them once."""
