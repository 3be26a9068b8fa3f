"""The flags that a significance test can raise, with their sentences."""

from closepass.flags import Flag

TURNS_BACK = Flag(
    "modified_root_turns_back",
    "The errors dwarf the threshold, so the paper's modified root turns back or overshoots here.",
)
INSIDE_DISC = Flag(
    "threshold_inside_disc",
    "The threshold is inside the hard-body radius, so this test cannot clear a collision.",
)
HEADLINE_RED = Flag("significance_overruled", "Pc is red, and Pc decides, whatever p is.")
VELOCITY_MATTERS = Flag(
    "velocity_uncertainty",
    "The relative velocity is uncertain enough to change the result, so the six-dimensional model is used.",
)
VELOCITY_UNCONVERGED = Flag(
    "velocity_unconverged",
    "The relative velocity is too uncertain for the six-dimensional fit to converge. The plane model leaves "
    "that uncertainty out, so its p may be too small.",
)
CURVED = Flag(
    "significance_curved",
    "This tests the curved encounter behind the headline Pc: distances far from the disc are approximate.",
)
MESSAGE_DOUBTFUL = Flag(
    "significance_doubtful",
    "The message or its Pc is in doubt, so this test can clear nothing.",
)
POOLED = Flag(
    "pooled_updates",
    "Successive messages share most of their observations. Pooling treats them as independent, which "
    "overstates the evidence: do not clear an event on it.",
)
POOL_DISAGREES = Flag(
    "pooled_updates_disagree",
    "The updates differ by more than their covariances allow, as after a manoeuvre: no one miss fits all.",
)
