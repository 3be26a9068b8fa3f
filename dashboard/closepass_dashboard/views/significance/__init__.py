"""The significance view, with its plots and words."""
