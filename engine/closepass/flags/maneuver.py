"""Flag codes: manoeuvres."""

from closepass.flags.entry import forbids, note, warning

TITLE = "Manoeuvres"
ENTRIES = (
    note("needs_screening", "Only the loaded events were checked; the new orbit must be screened."),
    forbids("doubtful_message", "No burn can be planned on this message."),
    warning("orbit_decays", "The orbit is too low to follow through the burn."),
    warning("no_time_to_burn", "It is too late for a burn."),
    note("map_has_gaps", "Some cells of the map have no Pc. They are unknown, not safe."),
    note("map_is_coarse", "Every cell was integrated over time, on a coarse grid."),
    warning("not_maneuverable", "The message says that the primary cannot manoeuvre."),
    note("open_orbit", "An object is not on a closed orbit."),
)
