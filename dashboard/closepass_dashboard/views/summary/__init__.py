"""The summary view, with its plots and words."""
