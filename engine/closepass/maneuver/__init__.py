"""A manoeuvre for one satellite and all its open events, and the files that take it out of the tool."""

from closepass.maneuver.chosen import chosen_or
from closepass.maneuver.opm import opm_text
from closepass.maneuver.outcomes import EventOutcome
from closepass.maneuver.plan import Plan, RealismCheck, plan_maneuver
from closepass.maneuver.saved_plan import SavedPlan, read_plan
from closepass.maneuver.situation import events_for
from closepass.maneuver.trial_ephemeris import trial_ephemeris
from closepass.maneuver.trials import Screening, screenings
from closepass.maneuver.waiting import Wait

__all__ = [
    "EventOutcome",
    "Plan",
    "RealismCheck",
    "SavedPlan",
    "Screening",
    "Wait",
    "chosen_or",
    "events_for",
    "opm_text",
    "plan_maneuver",
    "read_plan",
    "screenings",
    "trial_ephemeris",
]
