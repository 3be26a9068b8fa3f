"""The parts of a trend that need states and covariances: the miss's history and the physical outlook."""
