"""The calibration tool: the error rates of the significance tests, by simulation."""
