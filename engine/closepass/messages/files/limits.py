"""Limits on how much input is read. Each is well above real use, and input beyond it is refused quickly."""

from closepass.common.errors import InputError

MEGABYTE = 1_000_000

MAX_FILE_BYTES = 500 * MEGABYTE  # ESA's full table, the largest real input known, is over 200 MB
MAX_UNPACKED_BYTES = 2_000 * MEGABYTE  # all that one archive holds, nested archives included
MAX_ARCHIVE_ENTRIES = 200_000
MAX_ARCHIVE_DEPTH = 4
MAX_XML_DEPTH = 32
MAX_MESSAGE_CHARACTERS = MEGABYTE  # one KVN or XML message; real ones have about 10,000
MAX_SHEET_CELLS = 50_000_000  # from A1 to the furthest cell in use
MAX_TITLE_LINES = 200  # above a table's header
MAX_TITLE_CHARACTERS = 20_000  # how far into a text the start of a message is sought
MAX_REJECTIONS_PER_FILE = 100  # this many are listed one by one, and the rest are only counted


def check_file_size(size_bytes: int, subject: str = "it is larger") -> None:
    """Raise InputError if a file is too large. `subject` begins the error's sentence."""
    if size_bytes > MAX_FILE_BYTES:
        raise InputError(f"{subject} than the limit of {MAX_FILE_BYTES // MEGABYTE} MB a file; split it")


def check_message_size(text: str, first_line: int) -> None:
    if len(text) > MAX_MESSAGE_CHARACTERS:
        raise InputError(
            f"line {first_line}: the message is over the limit of {MAX_MESSAGE_CHARACTERS:,} characters"
        )
