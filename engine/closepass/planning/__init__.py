"""A manoeuvre for one satellite and all its open events, and the files that take it out of the tool."""

from closepass.planning.opm import opm_text
from closepass.planning.outcomes import EventOutcome
from closepass.planning.plan import Plan, RealismCheck, plan_maneuver
from closepass.planning.situation import events_for
from closepass.planning.trial_ephemeris import trial_ephemeris
from closepass.planning.trials import Screening, read_plan, screenings
from closepass.planning.waiting import Wait

__all__ = [
    "EventOutcome",
    "Plan",
    "RealismCheck",
    "Screening",
    "Wait",
    "events_for",
    "opm_text",
    "plan_maneuver",
    "read_plan",
    "screenings",
    "trial_ephemeris",
]
