"""The errors that Closepass raises on purpose. Any other exception is a bug."""

from closepass.flags import Flag


class InputError(ValueError):
    """A file or value cannot be used. The text names the file, the line or field, and the cause."""


class Unavailable(Exception):
    """An analysis lacks its input or does not hold for this event."""

    def __init__(self, code: str, text: str) -> None:
        super().__init__(code, text)
        self.flag = Flag(code, text)

    def __str__(self) -> str:
        return self.flag.text


class Cancelled(Exception):
    """Raised by a progress callback to stop the work that called it."""
