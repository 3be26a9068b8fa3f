"""Bytes to updates to events: one reader a dialect, then grouping."""
