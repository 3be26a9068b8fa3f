"""Bounds on Pc for a tracking scenario, apart from any event."""
