"""The flag codes of the trend, its forecasts and its backtest."""

from closepass.flags.entry import forbids, note

TITLE = "Trend"
ENTRIES = (
    note("trend_needs_two_updates", "`trend` is null."),
    note(
        "vertex_needs_two_above_floor",
        "The vertex model needs two values above 1e-10, and its keys are null.",
    ),
    note("vertex_unconverged", "The vertex fit did not converge, and its keys are null."),
    note("vertex_too_far", "The updates are too far from TCA for the vertex model, and its keys are null."),
    forbids("trend_doubtful", "The event is in doubt, so the forecast clears nothing."),
    note("decision_time_passed", "`decision` is null."),
    note("forecast_from_red", "The latest Pc is red, where past events are few."),
    note("forecast_extrapolated", "Pc is over 1e-2, or TCA is over 9 days away."),
    note("threshold_below_floor", "Green lies at or below 1e-10, where forecasts stop."),
    note("trend_model_simulated", "The model was fitted on simulated events."),
    note("simulated", "A backtest's events are simulated."),
    note("few_events", "A backtest has fewer than 50 events."),
    note("no_miss", "The updates give only a Pc, so there is no miss to follow."),
    note(
        "outlook_needs_two_covariances",
        "The physical outlook needs two covariances, six hours apart or more.",
    ),
    note("other_model", "The view shows another model than the default."),
    note("left_out", "Some updates are not in the trend."),
)
