"""What each satellite is, and what it can do."""
