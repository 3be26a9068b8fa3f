"""Writing a plan as a CCSDS Orbit Parameter Message (OPM, standard 502.0), in KVN."""

from datetime import UTC, datetime

import numpy as np

from closepass.common.errors import InputError
from closepass.ephemerides import Ephemeris
from closepass.ephemerides.syntax import STATE_KEYS
from closepass.ephemerides.writing import kvn_lines, time_label
from closepass.maneuver.plan import Plan
from closepass.maneuver.solver import Burn, BurnKind
from closepass.maneuver.solver.approach import state_of
from closepass.maneuver.trial_ephemeris import anchor_of, plan_comments
from closepass.numerics.arrays import Floats
from closepass.orbits.frames import INERTIAL_FROM_EME2000
from closepass.orbits.state_arrays import turned

# The state is given this long before the first burn, because some propagators miss an impulse at their very
# first instant.
_BEFORE_BURN_S = 60.0
_UNKNOWN_MASS_KG = 1.0


def opm_text(plan: Plan, nominal: Ephemeris | None = None) -> str:
    """Return the text of an OPM with the state a minute before the first burn, and then each burn.

    The state comes from the operator's `nominal` ephemeris if that covers the time, and otherwise from the
    CDM. Raises `InputError` if the plan has no burn, if there is no state, or if `nominal` does not suit the
    plan.
    """
    if not plan.burns:
        raise InputError("The plan has no burn to write.")
    situation, epoch_s = plan.situation, plan.burns[0].start_s - _BEFORE_BURN_S
    state, origin = _state_at(epoch_s, plan, nominal)
    state_km = 1e-3 * turned(state, INERTIAL_FROM_EME2000.T)
    units = ["km"] * 3 + ["km/s"] * 3
    mass_pairs = [("MASS", f"{situation.mass_kg or _UNKNOWN_MASS_KG:g} [kg]")]
    if not situation.mass_kg:
        mass_pairs.insert(0, ("COMMENT", "The mass is not known. An OPM with burns needs a placeholder."))
    sections = [
        [
            ("CCSDS_OPM_VERS", "3.0"),
            *(("COMMENT", text) for text in plan_comments(plan)),
            ("CREATION_DATE", time_label(situation.settings.now or plan.burns[0].start)),
            ("ORIGINATOR", "CLOSEPASS"),
        ],
        [
            ("OBJECT_NAME", nominal.object_name if nominal else situation.name),
            ("OBJECT_ID", nominal.object_id if nominal else situation.body.id),
            ("CENTER_NAME", "EARTH"),
            ("REF_FRAME", "EME2000"),
            ("TIME_SYSTEM", "UTC"),
        ],
        [
            ("COMMENT", origin),
            ("EPOCH", time_label(datetime.fromtimestamp(epoch_s, UTC))),
            *(
                (key, f"{km:.12f} [{unit}]")
                for key, km, unit in zip(STATE_KEYS, state_km, units, strict=True)
            ),
        ],
        mass_pairs,
        *map(_burn_pairs, plan.burns),
    ]
    return "\n\n".join("\n".join(kvn_lines(section)) for section in sections) + "\n"


def _state_at(epoch_s: float, plan: Plan, nominal: Ephemeris | None) -> tuple[Floats, str]:
    """Return the satellite's inertial state at a POSIX time, and a sentence that says where it is from."""
    if nominal:
        anchor_of(plan, nominal)  # This refuses an ephemeris that is of another orbit or misses TCA.
        state = nominal.states_at(epoch_s)[0]
        if np.isfinite(state).all():
            return state, "The state is that of the operator's ephemeris."
    situation = plan.situation
    update, zero_s = situation.colours[0].headline.update, situation.dynamics.epoch.timestamp()
    if not update.has_states or update.tca is None:
        raise InputError("The event has no state to write. Plan from one of the satellite's that has.")
    tca_s = update.tca.timestamp() - zero_s
    state = situation.dynamics.propagate(state_of(situation.body), tca_s, epoch_s - zero_s)[0, 0]
    return state, "The state is the CDM's, carried back without drag. Apply the burns to your own orbit."


def _burn_pairs(burn: Burn) -> list[tuple[str, str]]:
    """Return the keywords and values of one burn's section of the OPM."""
    comment = "Propellant is not computed."
    if burn.kind is BurnKind.DRAG:
        comment = "No thrust: the added drag of the braking attitude."
    parts = enumerate(burn.dv_rtn_mps, 1)
    return [
        ("COMMENT", comment),
        ("MAN_EPOCH_IGNITION", time_label(burn.start)),
        ("MAN_DURATION", f"{burn.duration_s:.3f} [s]"),
        ("MAN_DELTA_MASS", "0.0 [kg]"),
        ("MAN_REF_FRAME", "RTN"),
        *((f"MAN_DV_{axis}", f"{mps / 1000:.12e} [km/s]") for axis, mps in parts),
    ]
