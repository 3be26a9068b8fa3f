"""What an operator knows of the objects: their own satellites, and the sizes and masses of the rest."""

from closepass.fleet.hard_body import hard_body
from closepass.fleet.satellites import Fleet, Satellite
from closepass.fleet.sizes import Size, Sizes

__all__ = ["Fleet", "Satellite", "Size", "Sizes", "hard_body"]
