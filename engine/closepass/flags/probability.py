"""The flag codes of the probability of collision and its checks."""

from closepass.flags.entry import forbids, note, warning

TITLE = "Probability of collision"
ENTRIES = (
    note(
        "classic_fails",
        "`pc_2d` is off by more than a factor of 1.5, and one of the two values is above 1e-10.",
    ),
    note("diluted", "Smaller errors would give a higher Pc."),
    note(
        "nearby_approach",
        "A third or more of `pc`, and 1e-7 or more, lies over a third of an orbit from TCA. It is counted.",
    ),
    note("covariance_repaired", "A covariance was not positive definite."),
    forbids(
        "covariance_impossible",
        "A covariance has an axis with no error, or correlations that rounding cannot explain.",
    ),
    forbids(
        "velocity_covariance_assumed",
        "A velocity covariance is missing, and plausible ones give a Pc that is not green.",
    ),
    forbids(
        "covariance_rounded",
        "A covariance has six figures or fewer, and Pc depends on those that are missing.",
    ),
    forbids("covariance_too_wide", "The errors are so wide that a dead-centre pass would be green too."),
    warning("worst_case", "One covariance is unusable, so `pc` is the maximum over it."),
    forbids("no_covariance", "No usable covariance, so no Pc of ours."),
    forbids("no_pc", "Neither states nor a stated Pc."),
    forbids("unusable_states", "The states are identical, or one is on no orbit."),
    forbids("unverified", "No method could be shown to hold; the true Pc may be higher."),
    note("no_geometry", "The message has no states."),
    note("no_plane", "No one plane describes the encounter."),
    note("unconverged", "With the errors changed, no method for Pc converges."),
    note("no_shared_drag", "The message does not give both objects' drag errors."),
    note("too_few_hits", "Too few Monte Carlo samples collided to give a Pc."),
    note("too_remote", "A collision is too remote to sample."),
)
