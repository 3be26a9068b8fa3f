"""Frames, elements, and two-body and perturbed motion."""
