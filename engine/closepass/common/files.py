"""Reading a file up to a size limit, and replacing a file safely."""

import os
import uuid
from pathlib import Path

from closepass.common.errors import InputError


def read_start(path: str | os.PathLike[str], limit_bytes: int) -> bytes:
    """Return the first `limit_bytes + 1` bytes of a file, or all of it if it is shorter.

    The extra byte lets the caller see that the file is over the limit. Raises `InputError` if the file cannot
    be read.
    """
    try:
        with Path(path).open("rb") as file:
            return file.read(limit_bytes + 1)
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}.") from None


def write_atomically(path: str | os.PathLike[str], data: bytes) -> None:
    """Write `data` to a file, so that a crash or a full disk leaves either the old file or the new one.

    The data goes to a temporary file in the same folder, which then takes the target's place. An `OSError`
    names the target, not the temporary file.
    """
    target = Path(path).resolve()
    draft = target.parent / f".{uuid.uuid4().hex}.part"
    try:
        with draft.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(target)
    except OSError as error:
        raise OSError(error.errno, error.strerror, os.fspath(path)) from error
    finally:
        draft.unlink(missing_ok=True)
