"""The map of Pc over burns: its extent, and the quickest method that the headline agrees with."""

from dataclasses import dataclass, replace
from datetime import datetime
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from closepass.constants import SECONDS_PER_DAY
from closepass.errors import InputError, Unavailable
from closepass.maneuver.burn import LONGEST_LEAD_S, check_limits, require_states
from closepass.maneuver.pc_models import PcModel, curved_pcs, headline_pcs
from closepass.maneuver.response import Response, period_s
from closepass.maneuver.surface import PcSurface
from closepass.messages import Update
from closepass.numerics.arrays import Floats
from closepass.orbits.perturbed import Dynamics
from closepass.probability import Risk
from closepass.probability.covariance import has_velocity_errors
from closepass.progress import Progress

_LEADS_AN_ORBIT = 8
_LADDER_MPS = [step * 10.0**decade for decade in range(-4, 1) for step in (1, 2, 5)]
_RANGE_WITHOUT_NEED_MPS = 0.05
# The quick map is dropped if the headline is this many times higher in a cell that matters.
_AUDIT_FACTOR = 1.5
_AUDITED_CELLS = 48


class _Resolution(NamedTuple):
    pc_model: PcModel
    orbits: int
    least_leads: int
    sizes_each_way: int


_QUICK = _Resolution(curved_pcs, orbits=12, least_leads=100, sizes_each_way=50)
_COARSE = _Resolution(headline_pcs, orbits=3, least_leads=24, sizes_each_way=10)


@dataclass(frozen=True, slots=True)
class MapRequest:
    target_pc: float
    execution_error: float
    earliest_lead_s: float | None
    latest_lead_s: float
    largest_mps: float | None
    now: datetime | None

    def __post_init__(self) -> None:
        if not 0 < self.target_pc < 1:
            raise InputError(f"The target Pc must be between 0 and 1, not {self.target_pc}.")
        if self.largest_mps is not None and not self.largest_mps > 0:
            raise InputError(f"The largest burn must be positive, not {self.largest_mps} m/s.")
        if not 0 <= self.latest_lead_s < (self.earliest_lead_s or LONGEST_LEAD_S):
            raise InputError("The latest burn must come after the earliest, and not after TCA.")
        check_limits(self.earliest_lead_s, self.largest_mps, self.execution_error)


class BurnMap(NamedTuple):
    surface: PcSurface
    delta_v_mps: Floats
    pc: Floats

    @property
    def is_coarse(self) -> bool:
        return self.surface.pc_model is _COARSE.pc_model


def burn_map(update: Update, risk: Risk, request: MapRequest, progress: Progress) -> BurnMap:
    if risk.encounter is not None:
        quick = _mapped(update, risk, request, _QUICK, progress)
        if _passes_audit(quick, request.target_pc):
            return quick
    return _mapped(update, risk, request, _COARSE, progress)


def _mapped(
    update: Update, risk: Risk, request: MapRequest, resolution: _Resolution, progress: Progress
) -> BurnMap:
    dynamics, conjunction = Dynamics(require_states(update)), risk.require_conjunction()
    lead_s = _lead_times(update, request, resolution)
    response = Response.of(dynamics, conjunction.states[0], lead_s)
    stated = all(has_velocity_errors(np.asarray(body.cov_rtn)) for body in (update.primary, update.secondary))
    surface = PcSurface(conjunction, response, request.execution_error, resolution.pc_model, not stated)
    largest_mps = request.largest_mps or _useful_range_mps(surface, risk, request.target_pc, progress)
    steps = resolution.sizes_each_way
    delta_v_mps = largest_mps * np.arange(-steps, steps + 1) / steps
    return BurnMap(surface, delta_v_mps, surface.grid(delta_v_mps, progress))


def _lead_times(update: Update, request: MapRequest, resolution: _Resolution) -> Floats:
    """Evenly spaced, and close enough to follow the swing of Pc around each orbit."""
    orbit_s, earliest_s, latest_s = period_s(update.primary), request.earliest_lead_s, request.latest_lead_s
    if earliest_s is None:
        left_s = update.days_to_tca * SECONDS_PER_DAY
        if request.now is not None and request.now < require_states(update):
            left_s = min(left_s, (require_states(update) - request.now).total_seconds())
        earliest_s = min(left_s, latest_s + resolution.orbits * orbit_s, LONGEST_LEAD_S)
        if earliest_s <= latest_s:
            raise Unavailable(
                "no_time_to_burn", "It is too late for a burn: set an earliest time to explore."
            )
    count = max(resolution.least_leads, round(_LEADS_AN_ORBIT * (earliest_s - latest_s) / orbit_s))
    return np.linspace(latest_s, earliest_s, count + 1)[1:]


def _useful_range_mps(surface: PcSurface, risk: Risk, target_pc: float, progress: Progress) -> float:
    """A round size, at least twice that with which a good share of burn times reach the target."""
    if risk.pc is not None and risk.pc < target_pc:
        return _RANGE_WITHOUT_NEED_MPS
    leads = np.arange(len(surface.response.lead_s))[::-3]
    for size_mps, next_mps in pairwise(_LADDER_MPS):
        progress(0.0, "Sizing the map")
        pc, _ = surface.at(np.repeat(leads, 2), np.tile([-size_mps, size_mps], len(leads)))
        if (pc.reshape(-1, 2) < target_pc).any(axis=1).mean() > 0.4:
            return next_mps
    return _LADDER_MPS[-1]


def _passes_audit(quick: BurnMap, target_pc: float) -> bool:
    """Whether the headline method bears the map out, in cells around the target and in cells far below it."""
    generator, pc = np.random.default_rng(0), quick.pc.ravel()
    bands = np.flatnonzero(pc >= 1e-3 * target_pc), np.flatnonzero(pc < 1e-3 * target_pc)
    cells = np.concatenate([generator.permutation(band)[: _AUDITED_CELLS // 2] for band in bands])
    lead, size = np.unravel_index(cells, quick.pc.shape)
    full, _ = replace(quick.surface, pc_model=headline_pcs).at(lead, quick.delta_v_mps[size])
    return bool(
        np.isnan(pc).mean() < 0.5 and (full <= _AUDIT_FACTOR * np.maximum(pc[cells], 1e-3 * target_pc)).all()
    )
