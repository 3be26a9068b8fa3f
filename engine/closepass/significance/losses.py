"""Derives the test's limit, epsilon, from the cost of each outcome (Elkantassi and Davison, table 1)."""

import math

from closepass.common.errors import InputError


def epsilon_from_losses(collision: float, needless_maneuver: float, needed_maneuver: float) -> float:
    """Return the probability of a close pass above which acting costs less than waiting.

    It is l₁₀/(l₁₀ + l₀₁ − l₁₁). The losses, in any one unit, are those of doing nothing before a collision
    (l₀₁), of a manoeuvre that was not needed (l₁₀), and of manoeuvring when a collision was coming (l₁₁).
    """
    if not 0 < needless_maneuver < math.inf:
        raise InputError(f"The loss from a needless manoeuvre must be positive, not {needless_maneuver}.")
    if not 0 <= needed_maneuver < collision < math.inf:
        raise InputError(
            f"The loss from a collision ({collision}) must exceed that from manoeuvring before it "
            f"({needed_maneuver}), which cannot be negative; otherwise acting never pays."
        )
    return needless_maneuver / (needless_maneuver + collision - needed_maneuver)
