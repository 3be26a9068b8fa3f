"""Normal mixtures of standardised errors, and their fits."""
