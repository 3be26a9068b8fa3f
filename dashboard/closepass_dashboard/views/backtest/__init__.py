"""The backtest tool, with its plots and text."""
