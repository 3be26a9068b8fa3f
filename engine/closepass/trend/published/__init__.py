"""The published trend models, which are offered beside the default and compared with it in a backtest.

The section numbers in this package refer to Vallejo, Hejduk and Stamey, "Bayesian Methods for Longitudinal
Trending in Probabilities of Collision" (2016).
"""
