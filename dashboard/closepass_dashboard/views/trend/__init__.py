"""The trend view, with its plots and text."""
