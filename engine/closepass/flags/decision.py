"""Flag codes: the event."""

from closepass.flags.entry import note, warning

TITLE = "The event"
ENTRIES = (
    warning(
        "series_disagree",
        "The last update of another series, or one created along with the latest, has a worse level.",
    ),
    warning("provider_disagrees", "The provider's Pc has another colour."),
    note("classic_disagrees", "The classic 2-D Pc, which does not hold here, has another colour."),
    warning("realism_disagrees", "Pc under the realism profile has another colour."),
    note("robust_disagrees", "The event would be red if the covariances were wrong within the stated range."),
    warning("trend_failed", "The trend analysis failed, and `trend` is null."),
    warning("significance_failed", "The significance analysis failed, and `significance` is null."),
    warning("realism_failed", "The realism analysis failed, and `realism` is null."),
    warning("robust_failed", "The robust analysis failed, and `robust` is null."),
)
