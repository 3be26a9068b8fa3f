"""Read, interpolate and write CCSDS Orbit Ephemeris Messages (OEM, 502.0), in KVN and XML.

`syntax` splits a file into rows of text. `reading` checks those rows and converts them, with `frames` and
`time_systems`, into the `Ephemeris` of `model`, which is always in GCRF and SI units. `interpolation` gives
its values between the nodes (the tabulated times), and `writing` turns it back into an OEM.
"""

from closepass.ephemerides.model import Ephemeris, Segment
from closepass.ephemerides.reading import is_oem, parse_oem, read_oem
from closepass.ephemerides.writing import oem_text

__all__ = ["Ephemeris", "Segment", "is_oem", "oem_text", "parse_oem", "read_oem"]
