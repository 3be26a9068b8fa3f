"""Where an event's Pc is going: the published models, our forecast, and their backtest."""

from closepass.trend.analysis import Trend, analyse_trend

__all__ = ["Trend", "analyse_trend"]
