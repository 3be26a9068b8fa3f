"""Grouping errors by their horizon, which is how far ahead they were predicted."""

import numpy as np

from closepass.numerics.arrays import Floats, Ints

_BAND_EDGES_DAYS = (0.75, 1.5, 2.5, 4.0, 6.0, 8.5)
_MOST_STATED_HORIZONS = 12


def horizon_bands(horizon_days: Floats, units: Ints, fewest: int) -> list[Ints]:
    """Divide errors into bands of horizon, and return the row numbers of each band, shortest first.

    If there are only a few distinct horizons, each is a band. Otherwise the bands have fixed edges. `units`
    labels each row with the independent source that it comes from. A band with fewer than `fewest` distinct
    labels is merged into the nearest band.
    """
    stated, labels = np.unique(horizon_days.round(2), return_inverse=True)
    if len(stated) > _MOST_STATED_HORIZONS:
        labels = np.digitize(horizon_days, _BAND_EDGES_DAYS)
    bands = [np.flatnonzero(labels == label) for label in np.unique(labels)]
    while len(bands) > 1:
        sizes = [len(np.unique(units[rows])) for rows in bands]
        if min(sizes) >= fewest:
            break
        rows = bands.pop(sizes.index(min(sizes)))
        gaps = [abs(np.median(horizon_days[other]) - np.median(horizon_days[rows])) for other in bands]
        nearest = gaps.index(min(gaps))
        bands[nearest] = np.union1d(bands[nearest], rows)
    return bands


def typical_days(horizon_days: Floats) -> float:
    """Return the median horizon, to a hundredth of a day."""
    return round(float(np.median(horizon_days)), 2)
