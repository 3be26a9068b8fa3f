"""Lower and upper bounds on Pc when the stated covariances may be too small or too large.

This package exports the analysis of a single CDM. Its modules fit together as follows:

- `interval` finds the least and the greatest Pc over a range of variance factors for each object.
- `margins` finds how far the errors must be scaled before the colour changes, with the search in `crossing`.
- `plane` and `rays` compute Pc and its extremes quickly, in the conjunction plane of the stated errors.
- `direct` uses the *full calculation*: the one that gives the headline Pc, repeated with scaled errors and
  with its method chosen again. It is slower, so it checks what the plane gives, and replaces the plane only
  where the two disagree.

The particle filter for tracking data is slow to import, so it is exported by `closepass.robust.tracking`.
"""

from closepass.robust.interval import DEFAULT_VARIANCE_RANGE, RobustInterval, robust_interval
from closepass.robust.margins import Margin, Margins
from closepass.robust.verdict import Verdict

__all__ = ["DEFAULT_VARIANCE_RANGE", "Margin", "Margins", "RobustInterval", "Verdict", "robust_interval"]
