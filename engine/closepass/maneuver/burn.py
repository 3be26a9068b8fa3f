"""One burn, followed in full: numerical propagation, then the headline Pc of every event that it touches."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace
from datetime import datetime, timedelta
from typing import Any

import numpy as np

from closepass.constants import SECONDS_PER_DAY
from closepass.errors import InputError, Unavailable
from closepass.flags import Flag
from closepass.maneuver.response import state_of, turned, with_execution_error
from closepass.messages import Event, SpaceObject, Update
from closepass.orbits.frames import rtn_axes
from closepass.orbits.perturbed import Dynamics
from closepass.probability import Risk, collision_risk
from closepass.probability.covariance import defect, error_root
from closepass.results import Result, jsonable
from closepass.wording import pc_text

DEFAULT_EXECUTION_ERROR = 0.05
# Past these, a burn is an orbit change or too long ago for the message to say anything of its result.
LARGEST_BURN_MPS = 10.0
LONGEST_LEAD_S = 14 * SECONDS_PER_DAY

NEEDS_SCREENING = Flag(
    "needs_screening",
    "Only the events loaded here are checked. The new orbit still needs screening against the catalogue.",
)
_DOUBTS_AFTER_BURN = ("nearby_approach", "unverified", "worst_case")
_BURN_STEP_MPS = 1e-4


def check_limits(lead_s: float | None, delta_v_mps: float | None, execution_error: float) -> None:
    if lead_s is not None and not 0 < lead_s <= LONGEST_LEAD_S:
        raise InputError(f"A burn must come in the 14 days before TCA, not {lead_s / 3600:g} h before it.")
    if delta_v_mps is not None and not abs(delta_v_mps) <= LARGEST_BURN_MPS:
        raise InputError(f"A burn may be {LARGEST_BURN_MPS:g} m/s at most, not {delta_v_mps:g} m/s.")
    if not 0 <= execution_error <= 1:
        raise InputError(f"The execution error must be 0 to 100%, not {execution_error:.0%}.")


@dataclass(frozen=True, slots=True)
class Burn:
    """An impulse on the primary along its velocity (negative: against it), `lead_s` before TCA.

    `execution_error` is one sigma of its size, as a share of that size.
    """

    lead_s: float
    delta_v_mps: float
    execution_error: float = DEFAULT_EXECUTION_ERROR

    def __post_init__(self) -> None:
        check_limits(self.lead_s, self.delta_v_mps, self.execution_error)

    def __str__(self) -> str:
        direction = "forward" if self.delta_v_mps >= 0 else "backward"
        return f"{abs(self.delta_v_mps) * 1000:,.4g} mm/s {direction}, {self.lead_s / 3600:.2f} h before TCA"


@dataclass(frozen=True, slots=True)
class Effect:
    """What a burn does to another event of the same satellite. `note` says why `pc_after` is None."""

    event_id: str
    other_object: str
    tca: datetime | None
    pc_before: float | None
    pc_after: float | None
    note: str = ""

    def worsens(self, target_pc: float) -> bool:
        """Whether the event ends up above the target, and noticeably higher than it was."""
        return self.pc_after is not None and self.pc_after >= max(target_pc, 1.1 * (self.pc_before or 0.0))


@dataclass(frozen=True, eq=False, repr=False)
class BurnOutcome(Result):
    burn: Burn
    time: datetime
    risk: Risk
    miss_m: float
    others: tuple[Effect, ...]

    @property
    def flags(self) -> tuple[Flag, ...]:
        return (*(flag for flag in self.risk.flags if flag.code in _DOUBTS_AFTER_BURN), NEEDS_SCREENING)

    @property
    def pc(self) -> float | None:
        return self.risk.pc

    def worsens_another(self, target_pc: float) -> bool:
        return any(effect.worsens(target_pc) for effect in self.others)

    @property
    def summary(self) -> str:
        if self.pc is None:
            return f"After a burn of {self.burn}, Pc cannot be computed."
        return f"A burn of {self.burn}, gives a Pc of {pc_text(self.pc)}."

    def to_dict(self) -> dict[str, Any]:
        return jsonable(
            {
                **asdict(self.burn),
                "time": self.time,
                "pc": self.pc,
                "pc_method": self.risk.method,
                "miss_m": self.miss_m,
                "others": [asdict(effect) for effect in self.others],
                "flags": self.flags,
            }
        )


def assess_burn(
    update: Update, risk: Risk, burn: Burn, others: Sequence[tuple[Event, Risk]] = ()
) -> BurnOutcome:
    """The result of `burn` for this update, and for those of `others` that its primary meets after it."""
    tca = require_states(update)
    moved = after_burn(update, update.primary.id, burn)
    _, relative = Dynamics(tca).closest_approach(state_of(moved.primary), state_of(moved.secondary))
    time = tca - timedelta(seconds=burn.lead_s)
    effects = [
        _effect(event, before, update.primary.id, time, burn)
        for event, before in others
        if update.primary.id in (event.primary.id, event.secondary.id)
        and update not in event.updates
        and (event.tca is None or event.tca > time)
    ]
    miss_m = float(np.linalg.norm(relative[0, :3]))
    return BurnOutcome(burn, time, collision_risk(moved, risk.hbr), miss_m, tuple(effects))


def require_states(update: Update) -> datetime:
    """The update's TCA, if it has states that a burn can be planned on."""
    if not update.has_states or update.tca is None:
        raise Unavailable("no_geometry", "A burn needs both objects' states, and this update has only a Pc.")
    if doubt := update.doubt:
        raise Unavailable("doubtful_message", f"No burn can be planned on this message. {doubt.text}")
    return update.tca


def after_burn(update: Update, satellite_id: str, burn: Burn) -> Update:
    """The message as it would read, at the same time, had one of its objects made this burn."""
    role = "primary" if update.primary.id == satellite_id else "secondary"
    moved = _burned(getattr(update, role), Dynamics(require_states(update)), burn)
    changes: dict[str, Any] = {role: moved}
    return replace(update, pc_reported=None, miss_reported_m=None, speed_reported_mps=None, **changes)


def _burned(body: SpaceObject, dynamics: Dynamics, burn: Burn) -> SpaceObject:
    state = state_of(body)
    earlier = dynamics.propagate(state, 0.0, -burn.lead_s)[0, 0]
    heading = np.append(np.zeros(3), earlier[3:] / np.linalg.norm(earlier[3:]))
    sizes_mps = np.array([0.0, burn.delta_v_mps, burn.delta_v_mps + _BURN_STEP_MPS])
    coasted, burned, larger = dynamics.propagate(earlier + sizes_mps[:, None] * heading, -burn.lead_s, 0.0)[
        :, 0
    ]
    if not np.isfinite(larger).all():
        raise Unavailable("orbit_decays", f"The orbit of {body.name} is too low to follow through this burn.")
    # The difference of two integrations, so that their common error does not move the stated state.
    moved = state + (burned - coasted)
    body = replace(body, position_m=moved[:3], velocity_mps=moved[3:])
    if body.cov_rtn is None or defect(body):
        return body
    rtn_per_mps = turned((larger - burned) / _BURN_STEP_MPS, rtn_axes(moved[:3], moved[3:]))
    stated, _ = error_root(body.cov_rtn, state, 1.0)
    root = with_execution_error(stated, burn.execution_error * burn.delta_v_mps * rtn_per_mps[None])[0]
    return replace(body, cov_rtn=root @ root.T)


def _effect(event: Event, before: Risk, satellite_id: str, time: datetime, burn: Burn) -> Effect:
    other = event.secondary if event.primary.id == satellite_id else event.primary
    effect = Effect(event.id, other.name, event.tca, before.pc, None)
    try:
        lead_s = (require_states(event.latest) - time).total_seconds()
        after = collision_risk(
            after_burn(event.latest, satellite_id, replace(burn, lead_s=lead_s)), before.hbr
        )
    except (Unavailable, InputError) as reason:
        return replace(effect, note=str(reason))
    return replace(effect, pc_after=after.pc, note=after.reason if after.pc is None else "")
