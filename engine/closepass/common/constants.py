"""Physical constants and the conventions that several analyses share."""

# EGM96
EARTH_MU_M3_S2 = 3.986004415e14
EARTH_RADIUS_M = 6378136.3

EARTH_ROTATION_RAD_S = 7.292115146706979e-5
SECONDS_PER_DAY = 86400.0

# Histories are floored here: below it, Pc has no operational meaning.
LOG10_PC_FLOOR = -10.0
