"""Reference frames, orbital elements and the motion of an object.

`elements` and `two_body` give Keplerian motion. `perturbed` gives motion under the force model in `forces`,
which `integrator` steps through time. `frames` and `state_arrays` convert between representations.
"""
