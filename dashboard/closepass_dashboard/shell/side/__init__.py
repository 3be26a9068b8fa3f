"""The side of the page: the event list, and what could not be read."""
