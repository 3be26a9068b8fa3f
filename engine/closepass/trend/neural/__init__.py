"""The default forecast, made by small neural networks from an event's history.

`features` turns a history into a network's inputs, `network` computes its outputs, and `bins` turns those
into a distribution. `forecaster` joins the three. `training` fits a network to the examples from `cases`.
"""
