"""What could not be read, listed by where it came from so that it clears when the cause does."""

from collections.abc import Sequence
from enum import Enum, auto

from closepass.messages import Rejection

_UPLOADS_LISTED = 200


class Origin(Enum):
    WORKSPACE = auto()  # by checksum, or "" for the workspace as a whole
    UPLOAD = auto()  # by name
    PATH = auto()  # by path, or "" for the walk through the folders


class Problems:
    def __init__(self) -> None:
        self._listed: dict[Origin, dict[str, Sequence[Rejection]]] = {origin: {} for origin in Origin}

    def replace(self, origin: Origin, key: str, rejections: Sequence[Rejection] = ()) -> None:
        listed = self._listed[origin]
        if rejections:
            listed[key] = rejections
        else:
            listed.pop(key, None)
        if origin is Origin.UPLOAD and len(listed) > _UPLOADS_LISTED:
            del listed[next(iter(listed))]

    def clear(self, origin: Origin) -> None:
        self._listed[origin].clear()

    def all(self) -> tuple[Rejection, ...]:
        groups = (rejections for listed in self._listed.values() for rejections in listed.values())
        return tuple(dict.fromkeys(rejection for rejections in groups for rejection in rejections))
