"""The flag codes of the robust bounds on Pc, and of simulated tracking."""

from closepass.flags.entry import forbids, note

TITLE = "Robust bounds"
ENTRIES = (
    note("robust_coarse", "No one plane holds over the range, so the headline itself was searched."),
    forbids("robust_unconverged", "No method for Pc converges somewhere in the range."),
    note("robust_margins_incomplete", "No method converges for some errors, so a margin may be missed."),
    forbids("robust_doubtful", "The message is in doubt, so the verdict cannot be safe."),
    note("robust_no_covariance", "There is no covariance to scale."),
    note("robust_low_negligible", "The lower bound is below 1e-10, and is given as 0."),
    note("robust_high_negligible", "The upper bound is below 1e-10, and is given as that."),
    note("robust_low_degenerate", "Too few effective particles or hits for a lower bound."),
    forbids("robust_high_degenerate", "Too few effective particles or hits for an upper bound."),
    note("robust_low_unconverged", "The lower bound includes the search's gap."),
    note("robust_high_unconverged", "The upper bound includes the search's gap."),
    note("robust_orbit_lost", "An object re-enters or escapes within the errors allowed."),
    note("robust_misfit", "The observations disagree with the initial orbit or with each other."),
    note("robust_slow_encounter", "The pass is too slow for the filter."),
    note("robust_no_approach", "The orbits have no closest approach near the TCA given."),
    note("robust_surrogate", "The errors are too wide for the orbits' polynomial."),
    note("outlook_optimistic", "Simulated tracking leaves out new drag errors and manoeuvres."),
    note("outlook_too_late", "The message came after TCA, so there is no tracking to wait for."),
    note("outlook_disagrees", "The filter does not reproduce the message's Pc."),
    note("outlook_no_velocity_covariance", "The tracking outlook needs a velocity covariance."),
)
