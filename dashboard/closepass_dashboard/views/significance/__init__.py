"""The significance view, with its plots and text."""
