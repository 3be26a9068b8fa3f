"""Turning residual tables, ephemerides and old CDMs into samples of standardised errors.

`sorting` reads the files. `overlaps` makes residuals from ephemerides, and `residual_samples` makes samples
from residuals. `revisions` finds errors in CDMs alone, and `archive_samples` makes samples from those.
"""
