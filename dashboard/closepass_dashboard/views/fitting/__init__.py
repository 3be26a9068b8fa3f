"""Fitting a realism profile, and the evidence for it."""
