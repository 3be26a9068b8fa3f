"""Checks of whether an event's colour rests on a guessed radius, or ignores what the operator gave."""

from closepass.decision.colour import EventColour
from closepass.flags import Flag
from closepass.fleet import hard_body
from closepass.probability import Method
from closepass.results.levels import Level

# The factors by which an assumed radius may be wrong, for each colour. Most debris is under a tenth of it,
# a large payload in low orbit is 1.5 times as large, and a large geostationary one twice.
_RADIUS_FACTORS = {Level.RED: (0.25,), Level.YELLOW: (1.5, 0.25), Level.GREEN: (2.0,), Level.UNKNOWN: ()}


def assumed_radius_flag(colour: EventColour) -> Flag | None:
    """Return a flag if the radius is assumed. It warns if a plausible radius would change the decision."""
    headline, level = colour.headline, colour.level
    if not (headline.risk.hbr.assumed and headline.update.has_states):
        return None
    assumed = f"assumed radius of {headline.hbr_m:g} m"
    for factor in _RADIUS_FACTORS[level]:
        if (other := headline.with_radius(factor * headline.hbr_m).level) is not level:
            text = f"The colour hangs on the {assumed}: at {factor * headline.hbr_m:g} m it is {other}."
            # A yellow that might be green is watched all the same.
            return Flag("hbr_assumed", text, affects_decision=(level, other) != (Level.YELLOW, Level.GREEN))
    text = f"The message lacks a hard-body radius, so Pc is for an {assumed}."
    return Flag("hbr_assumed", text, affects_decision=False)


def unused_radius_flag(colour: EventColour) -> Flag | None:
    """Return a flag if the operator's radius could not be used, because the message only states a Pc.

    It warns if that radius would probably give a worse colour.
    """
    headline, settings = colour.headline, colour.settings
    if headline.risk.method is not Method.REPORTED:
        return None
    wanted = hard_body(
        headline.update, settings.hbr_m, settings.object_radii_m, settings.fleet, settings.sizes
    )
    if wanted.radius_m == headline.hbr_m:
        return None
    # Pc grows about as the area of the body.
    scaled = settings.thresholds.level((headline.pc or 0.0) * (wanted.radius_m / headline.hbr_m) ** 2)
    text = f"The radius of {wanted.radius_m:.3g} m was not used: this Pc is as the provider states it."
    return Flag("hbr_unused", text, affects_decision=scaled.rank < headline.level.rank)


def unused_fleet_entry_flag(colour: EventColour) -> Flag | None:
    """Return a warning if the fleet lists one of the event's objects by its name, and not by its number."""
    for body in (colour.event.primary, colour.event.secondary):
        if key := colour.settings.fleet.key_meant_for(body):
            text = (
                f"The fleet's entry {key} is not used, because it matches no object by catalogue number. "
                f"If it is for {body.name}, list it as {body.id}."
            )
            return Flag("fleet_entry_unused", text)
    return None
