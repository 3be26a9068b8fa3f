"""Pc for slow and long encounters, as the rate of entry into the hard body integrated over time.

The integral is the expected number of collisions. The window is divided into intervals, called panels, and
each is integrated by an adaptive Gauss-Kronrod rule.
"""

import math
from dataclasses import dataclass

import numpy as np

from closepass.numerics.arrays import Floats
from closepass.numerics.records import KernelRecords
from closepass.probability.methods.linearise import sweep
from closepass.probability.methods.orbit_pair import Window, period_s
from closepass.probability.methods.sphere import entry_rates, probability_inside
from closepass.probability.methods.survey import MOST_HALVINGS, survey
from closepass.probability.plane import Z_SIZE

MOST_PANELS = 3000
_PANELS_PER_ORBIT = 24
_TOLERANCE = 3e-3
# A fast pass is far shorter than a panel, so the first panels get extra edges on both sides of the peak.
# These are their distances from it, in sigmas of the time of collision.
_STEPS_TO_PEAK = 2 * np.r_[1, 2, 3 * 2.0 ** np.arange(30)]

# The seven Kronrod nodes on the unit interval, their weights, and the weights of the three-point Gauss rule
# that uses three of the same nodes.
_OUTER = np.array([0.9604912687080203, 0.7745966692414834, 0.4342437493468026])
_NODES = 0.5 + 0.5 * np.r_[-_OUTER, 0.0, _OUTER[::-1]]
_HALF = [0.1046562260264673, 0.2684880898683334, 0.4013974147759622]
_KRONROD = 0.5 * np.array([*_HALF, 0.4509165386584741, *_HALF[::-1]])
_GAUSS = np.array([0, 5, 0, 8, 0, 5, 0]) / 18


@dataclass(frozen=True, slots=True, eq=False)
class Passage:
    """How the risk is spread over a window of time. Each array has a row for each of `times_s`."""

    times_s: Floats
    entries: Floats  # the expected number of collisions that each time contributes
    z: Floats  # the most probable collision at each time
    converged: bool

    @property
    def pc(self) -> float:
        """The expected number of collisions, up to 1.

        Strictly it is an upper bound on Pc, because a pair of orbits that collides twice is counted twice.
        """
        return float(np.minimum(1.0, self.entries.sum()))

    @property
    def mean_squared_sigmas(self) -> float:
        """The squared Mahalanobis distance from the estimated states, averaged over the collisions."""
        return float(self.entries @ (self.z**2).sum(axis=1) / self.entries.sum())

    def quantiles_s(self, shares: Floats) -> Floats:
        """Return the times by which these fractions of the risk have accumulated."""
        return self.times_s[np.searchsorted(np.cumsum(self.entries), shares * self.entries.sum())]


def integrate_passage(
    pair: KernelRecords,
    hbr_m: float,
    window: Window,
    peak_s: float = math.nan,
    sigma_time_s: float = math.nan,
) -> Passage:
    """Find the times at which a collision is within reach, and integrate the entry rate over them.

    `peak_s` and `sigma_time_s` are the time of the peak and its standard deviation, if they are known.
    """
    edges, reach = survey(pair, hbr_m, _first_times(pair, window, peak_s, sigma_time_s), MOST_PANELS)
    edges_s, z, sigmas = edges["seconds"], edges["z"], edges["sigmas"]
    (near,) = np.nonzero(edges["near"])
    nearer_end = near + (sigmas[near + 1] < sigmas[near])
    widths_s = edges_s[near + 1] - edges_s[near]
    pieces, converged = _integrate(pair, hbr_m, edges_s[near], widths_s, z[nearer_end], reach)
    # If an orbit within reach is not closed, it has no linear model, and its risk would go uncounted.
    modelled = np.isfinite(edges["pace_per_s"] + edges["log_rate"])
    converged &= bool(modelled[sigmas < reach].all()) and len(edges) < MOST_PANELS
    # Objects that already overlap when the window starts do not enter, so their probability is added.
    if converged and sigmas[0] < reach:
        inside = probability_inside(sweep(pair, edges_s[:1], z[:1], hbr_m), hbr_m)
        pieces.append((edges_s[:1], np.array([inside]), z[:1]))
    if not pieces:
        return Passage(np.zeros(0), np.zeros(0), np.zeros((0, Z_SIZE)), converged)
    times_s, entries, solutions = (np.concatenate(part) for part in zip(*pieces, strict=True))
    order = np.argsort(times_s)
    return Passage(times_s[order], entries[order], solutions[order], converged)


def _first_times(pair: KernelRecords, window: Window, peak_s: float, sigma_time_s: float) -> Floats:
    """Return the first panels' edges: evenly spaced over the window, with more of them around the peak."""
    panels = math.ceil(round(_PANELS_PER_ORBIT * (window[1] - window[0]) / period_s(pair), 6)) or 1
    times_s = np.linspace(*window, panels + 1)
    if math.isnan(sigma_time_s):
        return times_s
    steps_s = sigma_time_s * _STEPS_TO_PEAK
    steps_s = steps_s[steps_s < times_s[1] - times_s[0]]
    return np.unique(np.concatenate([times_s, [peak_s], peak_s + steps_s, peak_s - steps_s]).clip(*window))


def _integrate(
    pair: KernelRecords, hbr_m: float, starts_s: Floats, widths_s: Floats, guesses: Floats, reach: float
) -> tuple[list[tuple[Floats, Floats, Floats]], bool]:
    """Integrate the entry rate over the panels, halving those on which the Gauss and Kronrod rules differ.

    Returns a list of (times, expected collisions, z), and whether the integration converged. `guesses` has
    the z at which each panel's search starts.
    """
    pieces: list[tuple[Floats, Floats, Floats]] = []
    total = doubtful = 0.0
    for _ in range(MOST_HALVINGS):
        if not 0 < len(starts_s) < MOST_PANELS:
            break
        times_s = (starts_s[:, None] + widths_s[:, None] * _NODES).ravel()
        models = sweep(pair, times_s, guesses.repeat(len(_NODES), axis=0), hbr_m)
        rates = entry_rates(models, hbr_m, reach)
        areas = rates.reshape(-1, len(_NODES)) * widths_s[:, None]
        rough = np.abs(areas @ (_KRONROD - _GAUSS)) > _TOLERANCE * (total + (areas @ _KRONROD).sum())
        entries, kept = (areas * _KRONROD).ravel(), np.repeat(~rough, len(_NODES))
        pieces.append((times_s[kept], entries[kept], models["z"][kept]))
        total += entries[kept].sum()
        doubtful += entries[kept & (models["settled"] == 0)].sum()
        if not rough.any():
            return pieces, doubtful <= _TOLERANCE * total
        starts_s = np.concatenate([starts_s[rough], starts_s[rough] + widths_s[rough] / 2])
        widths_s, guesses = np.tile(widths_s[rough] / 2, 2), np.tile(guesses[rough], (2, 1))
    return pieces, not len(starts_s)
