"""The flag codes of covariance realism."""

from closepass.flags.entry import forbids, note, warning

TITLE = "Covariance realism"
ENTRIES = (
    note("no_profile", "No profile applies, and `realism` is null."),
    note("profile_typical", "The profile is the typical one: of low orbits, and no measurement."),
    note("typical_not_low_orbit", "The typical profile was applied to a pair that is not in low orbit."),
    note("profile_assumed", "The profile is for a role, not for this object or its type."),
    note("profile_horizon_far", "The profile's horizon is over 2 days and a factor of 2 from the update's."),
    note("simulated_profile", "The profile was fitted to simulated errors."),
    note("mixture_not_planar", "Each component was computed in full; there is no credible interval."),
    warning("mixture_failed", "Most components had no Pc, and `realism` is null."),
    forbids("mixture_partial", "A component had no Pc, so the mixture's is a lower bound, and not green."),
    note("mixture_unconverged", "R-hat is over 1.05, or there are under 100 effective draws."),
    note("few_errors", "The profile rests on under 200 errors."),
    note("not_whitened", "The errors had no times, or whitening was off."),
    note("still_autocorrelated", "Whitening left autocorrelation (p < 0.001)."),
    note("errors_biased", "The errors lean to one side."),
    warning("factor_implausible", "The sigma factor is beyond 30 either way: check the units."),
    note("rows_repeated", "Repeated rows were counted once."),
    note("from_ephemerides", "The profile was fitted from predicted and definitive ephemerides."),
    note("from_archive", "The profile was fitted from CDMs."),
    note("directions_assumed", "Some directions of error could not be tested."),
    note("maneuvers_left_out", "Likely manoeuvres were dropped from the fit."),
    note("jumps_need_two_updates", "The miss has had no second update to jump to."),
    note("miss_jumped", "The miss has moved further between updates than the covariances allow."),
    warning("jumps_could_matter", "It has, and errors as large as the jumps show would give a worse colour."),
)
