"""The models of Vallejo, Hejduk and Stamey, "Bayesian Methods for Longitudinal Trending in Probabilities
of Collision" (2016), to which the section numbers in this package refer."""
