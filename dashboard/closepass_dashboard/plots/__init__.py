"""What all plots share. Each view keeps its own beside it."""
