"""The flag codes of manoeuvre planning."""

from closepass.flags.entry import forbids, note, warning

TITLE = "Manoeuvres"
ENTRIES = (
    note("needs_screening", "Only the loaded events were checked; the new orbit must be screened."),
    forbids("doubtful_message", "No burn can be planned on this message."),
    forbids(
        "burn_during_encounter", "A burn falls within a slow encounter, so the Pc after it is not known."
    ),
    warning("target_not_reached", "No plan reaches the target. Any burns given are the best that was found."),
    warning("event_not_checked", "What the plan does to one of the satellite's events is not known."),
    warning("cannot_move", "The fleet file gives the satellite no way to move, or too little to size one."),
    warning("propulsion_assumed", "The satellite has no fleet entry, so it burns at once and as an impulse."),
    warning("orbit_decays", "The orbit is too low to follow through the burn."),
    warning("no_time_to_burn", "It is too late for a burn."),
    warning("not_maneuverable", "The message says that the satellite cannot manoeuvre."),
    warning("drag_uneven", "The orbit is eccentric, so braking acts near perigee and not evenly."),
    note("drag_uncertain", "Braking is scaled from the message's `SEDR`, with an error that Pc includes."),
    note("after_adopted_burn", "The plan comes on top of a trial burn that was adopted."),
    note("map_has_gaps", "Some cells of the map have no Pc. They are unknown, not safe."),
    note("map_is_coarse", "Every cell was integrated over time, on a coarse grid."),
    note("open_orbit", "An object is not on a closed orbit."),
)
