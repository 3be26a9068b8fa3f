"""Air density from Vallado's exponential atmosphere, a table that does not vary with time."""

import math

import numpy as np

from closepass.numerics.special import inlined

# Each pair is the height (km) at the base of a band, and the density (kg/m³) there.
DENSITY_TABLE = (
    (100, 5.297e-7), (110, 9.661e-8), (120, 2.438e-8), (130, 8.484e-9), (140, 3.845e-9), (150, 2.070e-9),
    (180, 5.464e-10), (200, 2.789e-10), (250, 7.248e-11), (300, 2.418e-11), (350, 9.518e-12),
    (400, 3.725e-12), (450, 1.585e-12), (500, 6.967e-13), (600, 1.454e-13), (700, 3.614e-14),
    (800, 1.170e-14), (900, 5.245e-15), (1000, 3.019e-15),
)  # fmt: skip
TOP_SCALE_HEIGHT_M = 268e3

_BASES_M = 1e3 * np.array(DENSITY_TABLE)[:, 0]
_LOG_DENSITIES = np.log(np.array(DENSITY_TABLE)[:, 1])
# Each band's slope comes from the densities at its two ends, so that density is continuous between bands.
_SLOPES_PER_M = np.append(np.diff(_LOG_DENSITIES) / np.diff(_BASES_M), -1.0 / TOP_SCALE_HEIGHT_M)

REENTRY_HEIGHT_M = float(_BASES_M[0])


@inlined
def density_kg_m3(height_m: float) -> float:
    """Return the air density at a height. The lowest and the highest band extend beyond the table."""
    band = len(_BASES_M) - 1
    while band > 0 and height_m < _BASES_M[band]:
        band -= 1
    return math.exp(_LOG_DENSITIES[band] + _SLOPES_PER_M[band] * (height_m - _BASES_M[band]))
