"""A seeded simulator of conjunction messages, for the samples, the tests and the benchmarks.

`truth` describes a close approach as it really happens. `updates` adds the tracking errors of `orbit_errors`
to get what a provider would report, and `cdm_writer` writes that as CDMs. The conjunctions come from
`stories`, which are chosen one by one, or from `population`, which draws them at random. `samples`,
`residuals` and `scenarios` write the files in `sample_data`.
"""

from closepass.simulation.cdm_writer import cdm_text, write_messages
from closepass.simulation.population import random_conjunctions
from closepass.simulation.truth import Accuracy, Orbit, SimulatedConjunction, SimulatedObject
from closepass.simulation.updates import simulate

__all__ = [
    "Accuracy",
    "Orbit",
    "SimulatedConjunction",
    "SimulatedObject",
    "cdm_text",
    "random_conjunctions",
    "simulate",
    "write_messages",
]
