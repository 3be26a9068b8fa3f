"""Where an event's Pc is going: the published models, our forecast, and their backtest."""

import lazy_loader

# On first use: a single update is answered from the record of past events, and need not wait for the models.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
