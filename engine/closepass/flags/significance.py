"""The flag codes of the significance test."""

from closepass.flags.entry import forbids, note

TITLE = "Significance"
ENTRIES = (
    note("modified_root_turns_back", "The paper's r* does not hold here, as is common on real events."),
    note("significance_curved", "The curved encounter is tested."),
    note("velocity_uncertainty", "The six-dimensional model is used."),
    forbids("significance_overruled", "Pc is red, so the test rules nothing out."),
    forbids("threshold_inside_disc", "The threshold is below the hard-body radius."),
    forbids("significance_doubtful", "The message or its Pc is in doubt."),
    forbids("velocity_unconverged", "The six-dimensional fit failed, and the plane model is used."),
    forbids("pooled_updates", "Updates were pooled as if independent, which overstates the evidence."),
    note("pooled_updates_disagree", "The pooled updates differ by more than their covariances allow."),
    note("too_few_updates", "Pooling needs two updates with covariances and new tracking."),
)
