"""Fitting and storing realism profiles, learning them from a workspace, and choosing one for an object."""
