"""The flag codes that come from the order in which messages arrive."""

from closepass.flags.entry import forbids, note, warning

TITLE = "Arrival"
ENTRIES = (
    forbids("newer_rejected", "A newer message that seems to be for this event could not be read."),
    note("message_id_reused", "An earlier update has the same `MESSAGE_ID` and other content."),
    warning("future_dated", "The message is dated after its receipt, after now, or long after TCA."),
    warning(
        "message_corrected", "It replaces a message with the same id and date that was received earlier."
    ),
    note("message_superseded", "A correction with the same id and date was received later."),
    warning(
        "correction_unclear", "Messages with one id and date differ, in no known order. The worse stands."
    ),
)
