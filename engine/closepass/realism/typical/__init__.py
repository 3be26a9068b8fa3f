"""The tail that is typical of low orbits, for events with no measured profile."""
