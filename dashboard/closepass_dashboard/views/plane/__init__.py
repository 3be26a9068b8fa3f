"""The conjunction plane view, with its plots and text."""
