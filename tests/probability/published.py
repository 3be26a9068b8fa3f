"""NASA's test conjunctions, with our risk beside their published values."""

import math
from typing import Any, NamedTuple

import pandas as pd

import closepass
from closepass.messages import HardBody, Update
from closepass.probability import Risk, collision_risk
from closepass.probability.checks.sampling import Z_95


class Case(NamedTuple):
    update: Update
    risk: Risk
    row: Any


def published_cases(reference_data, folder):
    cases = []
    for row in pd.read_csv(reference_data / "nasa" / f"{folder}_expected.csv").itertuples():
        (event,) = closepass.load(reference_data / "nasa" / folder / row.file).events
        cases.append(Case(event.latest, collision_risk(event.latest, HardBody(row.hbr_m, "NASA")), row))
    return cases


def sigmas_apart(sampled, row):
    """Our Monte Carlo value minus NASA's, in their joint standard error."""
    theirs = (row.monte_carlo_high - row.monte_carlo_low) / (2 * Z_95)
    return (sampled.pc - row.pc_monte_carlo) / math.hypot(theirs, sampled.pc * sampled.relative_error)
