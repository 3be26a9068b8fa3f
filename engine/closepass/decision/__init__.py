"""Colours and advice. Nothing else may reassure."""
