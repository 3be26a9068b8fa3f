"""Physical constants and the conventions that several analyses share."""

# The Earth's gravitational parameter and equatorial radius, from the EGM96 gravity model.
EARTH_MU_M3_S2 = 3.986004415e14
EARTH_RADIUS_M = 6378136.3

EARTH_ROTATION_RAD_S = 7.292115146706979e-5
SECONDS_PER_DAY = 86400.0

# Histories of log10(Pc) are floored at this value, because a lower Pc has no operational meaning.
LOG10_PC_FLOOR = -10.0
