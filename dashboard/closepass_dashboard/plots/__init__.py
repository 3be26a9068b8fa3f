"""Pure functions from a result to a HoloViews object. No widgets, no state."""
