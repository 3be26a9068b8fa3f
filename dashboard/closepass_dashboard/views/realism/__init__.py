"""The realism view, with its plots and text."""
