"""Normal mixtures of standardised errors, the three ways of fitting them, and their scores.

`scale_fits` has the two fits that only scale the stated covariance. `matrix_fit` has the one that can also
change its shape, and runs the Gibbs sampler of `gibbs_chain` and `gibbs_members`.
"""
