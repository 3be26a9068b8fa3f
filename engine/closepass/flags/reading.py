"""Declares the flag codes that are raised while messages are read."""

from closepass.flags.entry import forbids, note, warning

TITLE = "Reading messages"
ENTRIES = (
    forbids("miss_disagrees", "The stated miss differs from the states' by over 1% plus 1.5 m."),
    forbids("speed_disagrees", "The stated speed differs from the states' by over 1% plus 1.5 m/s."),
    forbids(
        "frame_disagrees",
        "The stated relative position fits the states only in another frame than their label's.",
    ),
    forbids("may_be_cut", "The file may have been cut short."),
    forbids("pc_rounded", "The stated Pc is zero only to a few decimals."),
    forbids("states_rounded", "A state has so few figures that Pc could be higher. The text says how high."),
    warning("hbr_assumed", "The message has states, and lacks a radius for one object or both."),
    note("unit_converted", "A unit other than the standard's was converted."),
    note("unit_label_wrong", "An impossible unit label was ignored."),
    warning("covariance_unread", "A covariance, or its velocity rows, could not be used."),
    warning("radius_unread", "A key or comment that looks like a radius was not used, or is ambiguous."),
    warning(
        "geometry_unread",
        "A row of ESA's table has incomplete or impossible geometry: its stated Pc is used.",
    ),
    note("states_rebuilt", "The states are rebuilt from ESA's table, at an arbitrary place over the Earth."),
    note("field_unread", "A tracking or screening field was left out."),
    note("line_unread", "A line without `=` was left out."),
    note("encoding_guessed", "A name is in a code page that had to be guessed."),
    note("after_tca", "Created after TCA: shown, and left out of forecasts."),
)
