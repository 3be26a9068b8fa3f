"""Pc as a function of burn time and size: on a grid, and where it first falls below a target."""

from dataclasses import dataclass

import numpy as np

from closepass.maneuver.pc_models import PcModel, classic_pcs
from closepass.maneuver.response import Response, with_execution_error
from closepass.numerics.arrays import Floats, Ints
from closepass.probability.conjunction import Conjunction
from closepass.progress import Progress

# Beyond this shift (700 km in low orbit), the first-order response is off by more than a few metres radially.
_LARGEST_SHIFT_RAD = 0.1
# A valley in the sigmas to a collision is resolved if they change by less than this from cell to cell.
_RESOLVED_SIGMAS = 0.5
_CHUNKS = 25
_BISECTIONS = 7


@dataclass(frozen=True, slots=True, eq=False)
class PcSurface:
    """Pc after burns by the primary. `lead` indexes the response's lead times."""

    conjunction: Conjunction
    response: Response
    execution_error: float
    pc_model: PcModel
    # As in the headline, velocity errors that had to be assumed may raise Pc but not lower it.
    velocity_errors_assumed: bool

    def at(self, lead: Ints, delta_v_mps: Floats) -> tuple[Floats, Floats]:
        """Pc, which is NaN where it is unknown, and the sigmas to the likeliest collision."""
        pc, sigmas = np.full((2, len(lead)), np.nan)
        valid = np.abs(self.response.shift_rad(lead, delta_v_mps)) <= _LARGEST_SHIFT_RAD
        lead, delta_v_mps = lead[valid], delta_v_mps[valid]
        states = np.tile(self.conjunction.states, (len(lead), 1, 1))
        roots = np.tile(self.conjunction.roots, (len(lead), 1, 1, 1))
        states[:, 0] = self.response.states(lead, delta_v_mps)
        one_sigma = self.execution_error * delta_v_mps[:, None] * self.response.rtn_per_mps[lead]
        roots[:, 0] = with_execution_error(self.conjunction.roots[0], one_sigma)
        pc[valid], sigmas[valid] = self.pc_model(states, roots, self.conjunction.hbr_m)
        if self.velocity_errors_assumed:
            pc[valid] = np.maximum(pc[valid], classic_pcs(states, roots, self.conjunction.hbr_m))
        return pc, sigmas

    def grid(self, delta_v_mps: Floats, progress: Progress) -> Floats:
        """Pc by lead and burn size. A ridge too thin for the grid is put in the cell that it crosses."""
        leads, count = np.arange(len(self.response.lead_s)), len(delta_v_mps)
        chunks, rows = np.array_split(leads, min(len(leads), _CHUNKS)), []
        for done, chunk in enumerate(chunks):
            progress(done / (len(chunks) + 5), "Mapping burns")
            rows.append(self.at(np.repeat(chunk, count), np.tile(delta_v_mps, len(chunk))))
        pc, sigmas = np.hstack(rows).reshape(2, -1, count)

        rise = np.diff(np.pad(sigmas, ((0, 0), (1, 1)), mode="edge"), axis=1)
        fall_into, rise_after = -rise[:, :-1], rise[:, 1:]
        lead, cell = np.nonzero(
            (np.minimum(fall_into, rise_after) >= 0) & (np.maximum(fall_into, rise_after) > _RESOLVED_SIGMAS)
        )
        low_mps, high_mps = delta_v_mps[np.clip([cell - 1, cell + 1], 0, count - 1)]
        crest_mps = self._crest(lead, low_mps, high_mps)
        cell = np.abs(crest_mps[:, None] - delta_v_mps).argmin(axis=1)
        pc[lead, cell] = np.maximum(pc[lead, cell], self.at(lead, crest_mps)[0])
        return pc

    def smallest_reaching(self, target_pc: float, delta_v_mps: Floats, pc: Floats) -> Floats:
        """For each lead, the smallest burn that takes Pc below the target; NaN if none of these does.

        `delta_v_mps` runs outwards from zero in one direction, and `pc` is its grid.
        """
        smallest = np.full(len(pc), np.nan)
        (lead,) = np.nonzero((pc < target_pc).any(axis=1))
        first = (pc[lead] < target_pc).argmax(axis=1)
        short, enough = np.append(0.0, delta_v_mps)[first], delta_v_mps[first]
        for _ in range(_BISECTIONS):
            middle = 0.5 * (short + enough)
            reaches = self.at(lead, middle)[0] < target_pc
            short, enough = np.where(reaches, short, middle), np.where(reaches, middle, enough)
        smallest[lead] = enough
        return smallest

    def _crest(self, lead: Ints, low_mps: Floats, high_mps: Floats) -> Floats:
        """The burn in each range that comes closest to a collision, by bisecting on the slope."""
        for _ in range(_BISECTIONS):
            middle, step = 0.5 * (low_mps + high_mps), 0.02 * (high_mps - low_mps)
            falling = self.at(lead, middle + step)[1] < self.at(lead, middle - step)[1]
            low_mps = np.where(falling, middle - step, low_mps)
            high_mps = np.where(falling, high_mps, middle + step)
        return 0.5 * (low_mps + high_mps)
