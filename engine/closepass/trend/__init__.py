"""Where an event's Pc is going: the published models, our forecast, and their backtest.

Fitting and backtesting are in `fitting` and `backtest`, which an assessment never needs to import.
"""

from closepass.trend.analysis import Trend, analyse_trend
from closepass.trend.distribution import Forecast
from closepass.trend.model import DEFAULT_METHOD, METHOD_NAMES, TrendModel, forecast

__all__ = ["DEFAULT_METHOD", "METHOD_NAMES", "Forecast", "Trend", "TrendModel", "analyse_trend", "forecast"]
