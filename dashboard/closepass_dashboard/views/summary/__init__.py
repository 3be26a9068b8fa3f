"""The summary view, which shows an event on one screen."""
