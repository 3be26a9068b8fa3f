"""Reading a file within a limit; writing one so that a crash or a full disk leaves the old or the new."""

import os
import uuid
from pathlib import Path

from closepass.common.errors import InputError


def read_start(path: str | os.PathLike[str], limit_bytes: int) -> bytes:
    """One byte more than the limit at most, which shows that it was passed."""
    try:
        with Path(path).open("rb") as file:
            return file.read(limit_bytes + 1)
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}.") from None


def write_atomically(path: str | os.PathLike[str], data: bytes) -> None:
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
