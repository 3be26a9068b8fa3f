"""The exact test by brute force, for the tests and the benchmark."""

from typing import NamedTuple

import numpy as np

from closepass.fleet import hard_body
from closepass.messages import load
from closepass.probability import collision_risk
from closepass.significance import miss_p_value, miss_pivots


class Geometry(NamedTuple):
    """Along the major and minor axes."""

    miss_m: np.ndarray
    sigmas_m: np.ndarray
    threshold_m: float

    @property
    def cov_m2(self):
        return np.diag(self.sigmas_m**2)

    def truth_m(self, angle):
        """A true miss on the threshold, at this angle from the major axis."""
        return self.threshold_m * np.array([np.cos(angle), np.sin(angle)])


def geometries(reference_data):
    """NASA's 39. The one that no plane describes is taken in its classic plane."""
    for event in load(reference_data / "nasa" / "conjunctions").events:
        risk = collision_risk(event.latest, hard_body(event.latest))
        principal = np.array((risk.encounter or risk.classic).principal)
        yield Geometry(principal[:2], principal[2:], risk.hbr.radius_m)


def share_as_far(geometry, angle, draws, generator):
    """Of simulated messages, those whose root is at least the observed one.

    Where that is rare, the errors are drawn wider and weighted back.
    """
    question = geometry.cov_m2, geometry.threshold_m
    observed = miss_pivots(geometry.miss_m, *question).root
    widening = max(1.0, observed / np.sqrt(2))
    errors = widening * generator.standard_normal((draws, 2))
    weights = widening**2 * np.exp(-0.5 * (errors**2).sum(axis=1) * (1 - widening**-2))
    roots = miss_pivots(geometry.truth_m(angle) + geometry.sigmas_m * errors, *question).root
    return np.mean(weights * (roots >= observed))


def error_rates(geometry, stated_rates, draws, generator, angles=(0.0, np.pi / 2)):
    """How often a true distance is rejected: by the truth's angle, the tail and the stated rate."""
    found = []
    for angle in angles:
        misses_m = geometry.truth_m(angle) + geometry.sigmas_m * generator.standard_normal((draws, 2))
        tails = [
            miss_p_value(misses_m, geometry.cov_m2, geometry.threshold_m, tail=tail)
            for tail in ("wider", "closer")
        ]
        found.append([[np.mean(p <= rate) for rate in stated_rates] for p in tails])
    return np.array(found)
