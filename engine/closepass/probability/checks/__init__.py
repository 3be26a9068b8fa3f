"""Checks on a Pc: Monte Carlo, the error cloud, the effect of radius and rounding, and the provider's Pc."""
