"""The ways of computing Pc: classic, curved, over time, and the worst case."""
