"""Whether a Pc can be believed: sampling, sensitivity, rounding and the provider's own."""
