"""The encounter plane and the probability of collision."""
