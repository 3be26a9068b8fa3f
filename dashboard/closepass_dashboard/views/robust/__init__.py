"""The robust view, with its plots and text."""
