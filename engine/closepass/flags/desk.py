"""Flag codes: the order in which messages arrive."""

from closepass.flags.entry import forbids, note, warning

TITLE = "Arrival"
ENTRIES = (
    forbids("newer_rejected", "A newer message that seems to be for this event could not be read."),
    note("message_id_reused", "An earlier update has the same `MESSAGE_ID` and other content."),
    warning("future_dated", "The message is dated after it was received, and is ordered by its receipt."),
)
