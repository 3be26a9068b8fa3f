"""CCSDS orbit ephemeris messages (OEM), in KVN and XML: reading, interpolating and writing."""

from closepass.ephemerides.model import Ephemeris, Segment
from closepass.ephemerides.reading import is_oem, parse_oem, read_oem
from closepass.ephemerides.writing import oem_text

__all__ = ["Ephemeris", "Segment", "is_oem", "oem_text", "parse_oem", "read_oem"]
