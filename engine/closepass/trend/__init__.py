"""Forecasts of how an event's Pc will change, made from the history of its updates.

Every model works on log10 Pc against days to TCA. Time counts down, so a later update has fewer days. The
*floor* is a log10 Pc of -10, and a *floored* value is one that was raised to the floor if it was below it.

- `history` holds one event's series, and `distribution` holds the form that every forecast takes.
- `neural` is the default model, and `published` has those of Vallejo, Hejduk and Stamey.
- `model` holds one fitted set of them all, which `model_file` stores.
- `precedents` counts similar past events. The counts are shown where the default model has no skill, which
  means that it forecasts no better than the base rate.
- `geometry` uses the states and covariances, where the messages have them.
- `analysis` and `chance` combine these into what the analyst is told.
- `learning` fits the models to an archive, and backtests them.
"""

import lazy_loader

# Names are imported on first use. An event with one update needs only the counts of past events, so it does
# not have to wait for the models to be imported.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
