"""The headline Pc of one update, with the method that gave it."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from closepass.errors import Unavailable
from closepass.messages.model import HardBody, Update
from closepass.probability.covariance import defect, error_root
from closepass.probability.encounter import Encounter
from closepass.probability.plane import classic_encounter
from closepass.results import Flag, Result, jsonable
from closepass.wording import pc_text


@dataclass(frozen=True, eq=False, repr=False)
class Risk(Result):
    pc: float | None
    method: str | None
    reason: str
    hbr: HardBody
    pc_2d: float | None = None
    miss_m: float | None = None
    speed_mps: float | None = None
    flags: tuple[Flag, ...] = ()
    classic: Encounter | None = None
    encounter: Encounter | None = None

    @property
    def summary(self) -> str:
        return f"Pc is {pc_text(self.pc)}."

    def to_dict(self) -> dict[str, Any]:
        return jsonable(
            {
                "miss_m": self.miss_m,
                "hbr_m": self.hbr.radius_m,
                "pc_2d": self.pc_2d,
                "pc": self.pc,
                "pc_method": self.method,
                "flags": self.flags,
            }
        )

    def plane(self) -> Encounter:
        if self.encounter is None:
            raise Unavailable("no_geometry", self.reason)
        return self.encounter


def collision_risk(update: Update, hbr: HardBody) -> Risk:
    bodies = update.primary, update.secondary
    if not update.has_states:
        return Risk(
            update.pc_reported, "reported", "The message has no states.", hbr, miss_m=update.miss_reported_m
        )
    states = np.array([(body.position_m, body.velocity_mps) for body in bodies]).reshape(2, 6)
    if not any(defect(body) for body in bodies):
        roots = np.array(
            [error_root(b.cov_rtn, s, hbr.radius_m)[0] for b, s in zip(bodies, states, strict=True)]
        )
        if classic := classic_encounter(states, roots, hbr.radius_m):
            miss = float(np.hypot(*classic.miss_m))
            return Risk(
                classic.pc, "2d", "Classic.", hbr, classic.pc, miss, classic.speed_mps, (), classic, classic
            )
    return Risk(None, None, "A covariance is missing.", hbr)
