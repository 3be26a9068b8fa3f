"""The search for the least burns, on a linear model of each approach. `planner` checks what it finds."""
