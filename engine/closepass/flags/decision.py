"""The flag codes of an event as a whole."""

from closepass.flags.entry import forbids, note, warning

TITLE = "The event"
ENTRIES = (
    warning("series_disagree", "A current, operational series is worse than the pinned or adopted one."),
    warning("series_lapsed", "A series that is no longer current ended on a worse colour."),
    warning("series_bound_is_worse", "A current series lacks a covariance, and its bound is a worse colour."),
    note("series_pinned", "The analyst has pinned the series that sets the colour."),
    note("trial_adopted", "The analyst has adopted a trial burn, whose series sets the colour."),
    warning("trial_is_worse", "A trial burn would give a worse colour."),
    warning("choice_set_aside", "The pinned or adopted series was overtaken, and no longer sets the colour."),
    forbids("only_trials", "Every message is for a trial burn, and none is adopted."),
    warning(
        "ephemeris_unconfirmed",
        "A later message is better, but its ephemeris may be a trial. It counts once it is confirmed.",
    ),
    forbids("colour_held", "The messages give a better colour, but the workspace's record shows no cause."),
    warning("fleet_entry_unused", "The fleet lists an object of this event by name, and not by its number."),
    warning("update_overdue", "The governing series has been silent for well over its usual gap."),
    warning("hbr_unused", "A radius was given, but the Pc is the provider's, which cannot be recomputed."),
    warning("provider_disagrees", "The provider's Pc has another colour."),
    note("classic_disagrees", "The classic 2-D Pc, which does not hold here, has another colour."),
    warning("shared_drag_disagrees", "Pc with the shared drag error has another colour."),
    warning("realism_disagrees", "Pc under the realism profile has another colour."),
    warning("tracking_poor", "An object fails the test of its residuals, RMS, age or covariance."),
    note("robust_disagrees", "The event would be red if the covariances were wrong within the stated range."),
    forbids("pc_failed", "The calculation of Pc failed, and `pc` is null."),
    warning("trend_failed", "The trend analysis, or the forecast behind the advice, failed."),
    warning("jumps_failed", "The check of the miss's jumps failed, and `jumps` is null."),
    warning("consequence_failed", "The estimate of the consequence failed, and `consequence` is null."),
    warning("significance_failed", "The significance analysis failed, and `significance` is null."),
    warning("realism_failed", "The realism analysis failed, and `realism` is null."),
    warning("robust_failed", "The robust analysis failed, and `robust` is null."),
)
