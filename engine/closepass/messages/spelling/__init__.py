"""Reads single numbers, names, times and units, as people and providers write them."""
