"""An independent check of the headline Pc: sample pairs of orbits, propagate them, and count collisions.

Plain sampling would need 25 billion pairs for a 2% error at Pc = 1e-7. So most pairs are drawn near a
collision, and weighted to correct for that (importance sampling). The linearised models only decide where to
draw. A poor model widens the interval, but the weights are exact and every hit is found on the true two-body
orbits.
"""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from closepass.common.errors import InputError, Unavailable
from closepass.common.progress import Progress, silent
from closepass.flags import Flag
from closepass.numerics.arrays import Floats
from closepass.numerics.records import KernelRecords
from closepass.probability.checks.proposal import Proposal, proposal_for
from closepass.probability.conjunction import Conjunction
from closepass.probability.estimate import ConjunctionGeometry
from closepass.probability.methods.closest import closest_misses
from closepass.probability.methods.orbit_pair import Window
from closepass.probability.risk import Risk
from closepass.results import Result, jsonable
from closepass.results.wording import pc_text

_BATCH = 2000
_FEWEST_SAMPLES = 8000
_MOST_SAMPLES = 1_000_000
Z_95 = 1.959964


@dataclass(frozen=True, eq=False, repr=False)
class MonteCarlo(Result):
    """A sampled Pc with its 95% interval, for two-body motion over `window_s` about the stated TCA."""

    pc: float
    low: float
    high: float
    relative_error: float  # the standard error over Pc
    samples: int
    hits: int
    window_s: Window
    seed: int
    history: Floats  # after each batch: the samples so far, Pc, and its relative error
    flags: tuple[Flag, ...] = ()
    shared_drag: bool = False

    @property
    def summary(self) -> str:
        return (
            f"Monte Carlo gives Pc {pc_text(self.pc)} (95%: {pc_text(self.low)} to {pc_text(self.high)}) "
            f"from {self.samples:,} weighted samples."
        )

    def agrees_with(self, pc: float) -> bool:
        """Whether `pc` is within three standard errors plus 1%, which is the accuracy of a headline."""
        return abs(pc - self.pc) <= (3 * self.relative_error + 0.01) * self.pc

    def to_dict(self) -> dict[str, Any]:
        names = "pc", "low", "high", "relative_error", "samples", "hits", "window_s", "seed", "flags"
        return jsonable({name: getattr(self, name) for name in (*names, "shared_drag")})


def monte_carlo(
    risk: Risk,
    *,
    relative_error: float = 0.01,
    window_s: Window | None = None,
    shared_drag: bool = False,
    seed: int = 0,
    progress: Progress = silent,
) -> MonteCarlo:
    """Estimate Pc by sampling, until its standard error is the fraction `relative_error` of it.

    `window_s` is the span of time about the stated TCA, and is that of the headline by default. With
    `shared_drag`, both objects meet the same error of the density forecast, as in `risk.pc_shared_drag`.
    Sampling stops at a million pairs, with a flag. Raises `Unavailable` if too few of them collide.
    """
    if not 0 < relative_error < 1:
        raise InputError(f"The relative error must be between 0 and 1; got {relative_error}.")
    if window_s and not -math.inf < window_s[0] < window_s[1] < math.inf:
        raise InputError(f"The window must run from an earlier time to a later one; got {window_s}.")
    progress(0.0, "Finding where a collision is possible")
    conjunction = risk.require_shared_drag() if shared_drag else risk.require_conjunction()
    pair, window_s, proposal = _set_up(conjunction, window_s)
    random = np.random.default_rng(seed)
    weights, samples, error = np.zeros(0), 0, math.inf
    history = []
    while (error > relative_error or samples < _FEWEST_SAMPLES) and samples < _MOST_SAMPLES:
        z = proposal.draw(_BATCH, random)
        hit = np.hypot(*closest_misses(pair, z, window_s).T) < risk.hbr.radius_m
        weights, samples = np.concatenate([weights, proposal.weights(z[hit])]), samples + _BATCH
        if len(weights) > 1:
            error = math.sqrt(max(0.0, ((weights / weights.sum()) ** 2).sum() - 1 / samples))
            history.append((samples, weights.sum() / samples, error))
        done = max(samples / _MOST_SAMPLES, (relative_error / max(error, relative_error)) ** 2)
        progress(done, f"{samples:,} samples, {len(weights):,} hits")
    if error > 0.5:
        raise Unavailable("too_few_hits", f"Too few of {samples:,} samples collided to give a Pc.")
    pc = float(weights.sum()) / samples
    flags: tuple[Flag, ...] = ()
    if error > relative_error:
        flags = (Flag("unconverged", f"Sampling stopped at a standard error of {error:.1%}."),)
    return MonteCarlo(
        pc=min(1.0, pc),
        low=pc * (1 - Z_95 * error),
        high=min(1.0, pc * (1 + Z_95 * error)),
        relative_error=error,
        samples=samples,
        hits=len(weights),
        window_s=window_s,
        seed=seed,
        history=np.array(history),
        flags=flags,
        shared_drag=shared_drag,
    )


def _set_up(conjunction: Conjunction, window_s: Window | None) -> tuple[KernelRecords, Window, Proposal]:
    """Return the orbits, the window and the proposal. Raises `Unavailable` if there is nothing to aim at."""
    geometry = ConjunctionGeometry.of(conjunction)
    pair, (start_s, end_s) = geometry.require_pair(), window_s or geometry.window
    window = float(start_s), float(end_s)
    passage = geometry.passage(window)
    if not passage.entries.size and not passage.converged:
        raise Unavailable("unconverged", "No collision could be found to aim the samples at.")
    if not passage.pc > 0:
        raise Unavailable("too_remote", "A collision is more than 13 sigmas away, too remote to sample.")
    return pair, window, proposal_for(pair, conjunction.hbr_m, passage)
