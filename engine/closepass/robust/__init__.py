"""Bounds on Pc over a set of assumptions.

This facade holds what a bare CDM needs. The particle filter is slow to import, so it has its own,
`closepass.robust.tracking`.
"""

from closepass.robust.interval import DEFAULT_VARIANCE_RANGE, RobustInterval, robust_interval
from closepass.robust.margins import Margin, Margins
from closepass.robust.verdict import Verdict

__all__ = ["DEFAULT_VARIANCE_RANGE", "Margin", "Margins", "RobustInterval", "Verdict", "robust_interval"]
