"""The errors that Closepass raises on purpose. Any other exception is a bug."""

from closepass.flags import Flag


class InputError(ValueError):
    """A file or value cannot be used. The text names the file, the line or field, and the cause."""


class Unavailable(Exception):
    """An analysis lacks its input, or its method does not hold for this event.

    Parameters
    ----------
    code : str
        The code of a flag, as listed in the manual's table of flags.
    text : str
        A sentence that tells the analyst why there is no result.

    Attributes
    ----------
    flag : Flag
        The code and the text together. An assessment keeps this flag in place of the missing analysis.
    """

    def __init__(self, code: str, text: str) -> None:
        super().__init__(code, text)
        self.flag = Flag(code, text)

    def __str__(self) -> str:
        return self.flag.text


class Cancelled(Exception):
    """Raised by a progress callback to stop the work that called it."""
