"""The record view, with its plots and words."""
