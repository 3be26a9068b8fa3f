"""The manoeuvre view, with its plots and words."""
