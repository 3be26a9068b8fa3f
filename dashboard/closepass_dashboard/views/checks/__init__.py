"""The checks on Pc, under a name of their own for notebooks and links."""
