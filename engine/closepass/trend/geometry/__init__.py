"""What full messages add to a trend: the history of the miss, and the physical outlook."""
