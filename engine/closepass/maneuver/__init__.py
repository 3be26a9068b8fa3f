"""Planning one manoeuvre for a satellite and all its open events, and writing it to files.

`plan_maneuver` gathers the events and the satellite's limits in a `Situation`, asks `solver` for the least
burns, and returns a `Plan` with an `EventOutcome` for each event. A plan leaves the tool as JSON
(`SavedPlan`), as an OPM (`opm_text`) or as a trial ephemeris (`trial_ephemeris`). `screenings` compares the
provider's messages for that trial with what the plan expected.
"""

from closepass.maneuver.chosen import chosen_or
from closepass.maneuver.opm import opm_text
from closepass.maneuver.outcomes import EventOutcome
from closepass.maneuver.plan import Plan, RealismCheck, plan_maneuver
from closepass.maneuver.saved_plan import SavedPlan, read_plan
from closepass.maneuver.situation import events_for
from closepass.maneuver.trial_ephemeris import trial_ephemeris
from closepass.maneuver.trials import Screening, screenings
from closepass.maneuver.waiting import LaterDecision

__all__ = [
    "EventOutcome",
    "LaterDecision",
    "Plan",
    "RealismCheck",
    "SavedPlan",
    "Screening",
    "chosen_or",
    "events_for",
    "opm_text",
    "plan_maneuver",
    "read_plan",
    "screenings",
    "trial_ephemeris",
]
