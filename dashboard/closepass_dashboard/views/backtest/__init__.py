"""The backtest view, with its plots and words."""
