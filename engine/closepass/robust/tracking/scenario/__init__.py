"""Tracking scenarios: what they hold, how they are read, and how their orbits and sensors are modelled.

`model` has the data classes. `scenario_file` and `observation_file` read them, with the keys that
`scenario_format` declares. `orbit_model` presents a scenario to the filter, and uses one `flow` for each
object's motion. A flow approximates that motion by a polynomial from `sparse_grid`.
"""
