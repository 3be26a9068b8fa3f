"""The statistical models of the miss distance.

`plane` takes the relative velocity as known, and uses the kernels in `circle` and `exact`. `state` lets the
velocity be uncertain too. `model` is their common interface, and `choice` picks between them.
"""
