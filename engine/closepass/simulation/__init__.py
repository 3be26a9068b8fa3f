"""A seeded simulator of conjunction messages, for the samples, the tests and the benchmarks."""

from closepass.simulation.cdm_writer import cdm_text, write_messages
from closepass.simulation.population import random_conjunctions
from closepass.simulation.truth import Accuracy, Body, Conjunction, Orbit
from closepass.simulation.updates import simulate

__all__ = [
    "Accuracy",
    "Body",
    "Conjunction",
    "Orbit",
    "cdm_text",
    "random_conjunctions",
    "simulate",
    "write_messages",
]
