"""The fleet view, in which an analyst edits each satellite's size, propulsion and thresholds."""
