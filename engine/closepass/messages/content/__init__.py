"""What the fields of a CDM mean, whichever dialect they came in."""
