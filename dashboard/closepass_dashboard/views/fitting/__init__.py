"""The fitting tool, which fits a realism profile and shows the evidence for it."""
