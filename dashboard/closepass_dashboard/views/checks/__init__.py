"""The Pc checks view, with its plots and words."""
