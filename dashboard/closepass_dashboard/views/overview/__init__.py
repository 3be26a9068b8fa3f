"""The overview, which shows the fleet's coming week in one picture."""
