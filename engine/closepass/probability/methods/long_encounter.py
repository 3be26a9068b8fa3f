"""Slow and long encounters: the expected number of collisions, as the entry rate integrated over time."""

import math
from dataclasses import dataclass

import numpy as np

from closepass.numerics.arrays import Bools, Floats
from closepass.probability.methods.curved import Peak
from closepass.probability.methods.linearise import DISTANCE, PACE, SETTLED, SWEEP_REACH, sweep
from closepass.probability.methods.orbit_pair import periods_s
from closepass.probability.methods.sphere import entry_rates, probability_inside
from closepass.probability.methods.window import Window

_PANELS_PER_ORBIT = 24
_PANEL_SIGMAS = 3.0
# Times whose squared distance exceeds the least by this much add under 1e-5 of the total.
_NEGLIGIBLE_SQUARED = 25.0
_MOST_PANELS = 3000
_MOST_HALVINGS = 40
_TOLERANCE = 3e-3

# Kronrod's seven nodes on the unit interval, their weights, and those of the three-point Gauss rule within.
_OUTER = np.array([0.9604912687080203, 0.7745966692414834, 0.4342437493468026])
_NODES = 0.5 + 0.5 * np.r_[-_OUTER, 0.0, _OUTER[::-1]]
_HALF = [0.1046562260264673, 0.2684880898683334, 0.4013974147759622]
_KRONROD = 0.5 * np.array([*_HALF, 0.4509165386584741, *_HALF[::-1]])
_GAUSS = np.array([0, 5, 0, 8, 0, 5, 0]) / 18


@dataclass(frozen=True, slots=True, eq=False)
class Passage:
    """How the risk is spread over a window: each time carries a share of the expected collisions."""

    times_s: Floats
    entries: Floats
    z: Floats  # the most probable collision at each time
    converged: bool

    @property
    def pc(self) -> float:
        """An upper bound in principle, as a pair that collides twice counts twice."""
        return float(np.minimum(1.0, self.entries.sum()))

    def quantiles_s(self, shares: Floats) -> Floats:
        return self.times_s[np.searchsorted(np.cumsum(self.entries), shares * self.entries.sum())]


def integrate_passage(pair: Floats, hbr_m: float, window: Window, peak: Peak | None) -> Passage:
    """Find the times at which a collision is within reach, then integrate the entry rate over them."""
    edges_s, z, facts = _survey(pair, hbr_m, _first_times(pair, window, peak))
    (near,) = np.nonzero(_within_reach(edges_s, facts))
    nearer_end = near + (facts[near + 1, DISTANCE] < facts[near, DISTANCE])
    pieces, converged = _integrate(pair, hbr_m, edges_s[near], np.diff(edges_s)[near], z[nearer_end])
    near_edges = facts[facts[:, DISTANCE] < _reach(facts)]
    # An orbit within reach that is no longer closed has no local model, so its risk would go uncounted.
    converged &= bool(np.isfinite(near_edges).all()) and len(edges_s) < _MOST_PANELS
    if converged and facts[0, DISTANCE] < _reach(facts):
        (start,), _ = sweep(pair, edges_s[:1], z[:1], hbr_m)
        inside = probability_inside(start, hbr_m) if np.isfinite(start).all() else math.nan
        pieces.append((edges_s[:1], np.array([inside]), z[:1]))
    if not pieces:
        return Passage(np.zeros(0), np.zeros(0), np.zeros((0, 12)), converged)
    times_s, entries, solutions = (np.concatenate(part) for part in zip(*pieces, strict=True))
    order = np.argsort(times_s)
    return Passage(times_s[order], entries[order], solutions[order], converged)


def _first_times(pair: Floats, window: Window, peak: Peak | None) -> Floats:
    panels = math.ceil(_PANELS_PER_ORBIT * (window[1] - window[0]) / periods_s(pair)[0])
    times_s = np.linspace(*window, panels + 1)
    if peak is None:
        return times_s
    # A fast pass is far shorter than a panel, so close in on it.
    steps_s = 2 * peak.sigma_time_s * np.r_[1, 2, 3 * 2.0 ** np.arange(30)]
    steps_s = steps_s[steps_s < times_s[1] - times_s[0]]
    return np.unique(np.r_[times_s, np.clip(peak.encounter.offset_s + np.r_[0, steps_s, -steps_s], *window)])


def _reach(facts: Floats) -> float:
    return min(SWEEP_REACH, math.sqrt(facts[:, DISTANCE].min() ** 2 + _NEGLIGIBLE_SQUARED))


def _sigmas_crossed(edges_s: Floats, facts: Floats) -> Floats:
    return np.diff(edges_s) * np.fmax(facts[:-1, PACE], facts[1:, PACE])


def _within_reach(edges_s: Floats, facts: Floats) -> Bools:
    """The panels in which the distance could dip within reach, at twice the pace seen at their ends."""
    clear_s = (facts[:, DISTANCE] - _reach(facts)) / (2 * facts[:, PACE])
    clear_s = np.where(np.isnan(clear_s), np.inf, clear_s)
    return (np.minimum(clear_s[:-1], clear_s[1:]) < 0) | (clear_s[:-1] + clear_s[1:] < np.diff(edges_s))


def _survey(pair: Floats, hbr_m: float, edges_s: Floats) -> tuple[Floats, Floats, Floats]:
    """Halve the panels within reach until none is long enough to hide a pass."""
    z = np.zeros((len(edges_s), 12))
    _, facts = sweep(pair, edges_s, z, hbr_m)
    for _ in range(_MOST_HALVINGS):
        (coarse,) = np.nonzero(
            _within_reach(edges_s, facts) & (_sigmas_crossed(edges_s, facts) > _PANEL_SIGMAS)
        )
        if not len(coarse) or len(edges_s) >= _MOST_PANELS:
            break
        middles_s, new_z = 0.5 * (edges_s[coarse] + edges_s[coarse + 1]), np.zeros((len(coarse), 12))
        _, new_facts = sweep(pair, middles_s, new_z, hbr_m)
        edges_s = np.concatenate([edges_s, middles_s])
        order = np.argsort(edges_s)
        edges_s, z, facts = (
            edges_s[order],
            np.concatenate([z, new_z])[order],
            np.concatenate([facts, new_facts])[order],
        )
    return edges_s, z, facts


def _integrate(
    pair: Floats, hbr_m: float, starts_s: Floats, widths_s: Floats, guesses: Floats
) -> tuple[list[tuple[Floats, Floats, Floats]], bool]:
    """Gauss-Kronrod over the panels, halving those on which the two rules disagree."""
    pieces: list[tuple[Floats, Floats, Floats]] = []
    total = doubtful = 0.0
    for _ in range(_MOST_HALVINGS):
        if not 0 < len(starts_s) < _MOST_PANELS:
            break
        times_s = (starts_s[:, None] + widths_s[:, None] * _NODES).ravel()
        z = np.repeat(guesses, len(_NODES), axis=0)
        models, facts = sweep(pair, times_s, z, hbr_m)
        rates = np.zeros(len(times_s))
        usable = (facts[:, DISTANCE] < _reach(facts)) & np.isfinite(facts[:, PACE])
        rates[usable] = entry_rates(models[usable], facts[usable, DISTANCE], hbr_m)
        areas = rates.reshape(-1, len(_NODES)) * widths_s[:, None]
        rough = np.abs(areas @ (_KRONROD - _GAUSS)) > _TOLERANCE * (total + (areas @ _KRONROD).sum())
        entries, kept = (areas * _KRONROD).ravel(), np.repeat(~rough, len(_NODES))
        pieces.append((times_s[kept], entries[kept], z[kept]))
        total += entries[kept].sum()
        doubtful += entries[kept & (facts[:, SETTLED] == 0)].sum()
        starts_s = np.concatenate([starts_s[rough], starts_s[rough] + widths_s[rough] / 2])
        widths_s, guesses = np.tile(widths_s[rough] / 2, 2), np.tile(guesses[rough], (2, 1))
    return pieces, not len(starts_s) and doubtful <= _TOLERANCE * total
