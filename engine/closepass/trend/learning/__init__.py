"""Fits the trend models to an archive of past events, and backtests them."""
