"""The robust particle filter, written for any estimation problem and not only for orbits.

`problem` defines the terms, and `solver` runs the steps in this order:

1. `linearised` approximates the problem, so that `extremes` can find roughly where the bounds lie.
2. `proposal` draws particles there, from Gaussians that `unscented` fits.
3. `particles` estimates Pc under any assumptions by reweighting that one sample.
4. `extremes` searches the assumptions again with the particles. It uses `branch_and_bound` for the variance
factors, and `planned` for the values of planned measurements.
"""
