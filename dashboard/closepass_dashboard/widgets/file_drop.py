"""File uploads. The browser sends them in pieces, and the server enforces the limits on their size."""

import base64
from collections.abc import Callable
from typing import Any

import panel as pn
import param

from closepass_dashboard.resources import asset_text

Files = list[tuple[str, bytes]]
MOST_UPLOAD_BYTES = 512 * 2**20
MOST_UPLOAD_FILES = 20_000


class FileDrop(pn.custom.JSComponent):
    """A button and drop target for files. `on_files` gets the name and bytes of every file of one upload.

    The browser (`assets/file_drop.js`) sends `{"start"}`, then for each file `{"name", "size"}` and its
    `{"data"}` pieces in base64, and finally `{"end"}`. It sends these in batches and waits for an answer to
    each, so a refusal stops the upload at once.
    """

    label = param.String()
    page_wide = param.Boolean(doc="Whether a drop anywhere on the page lands here.")

    _esm = asset_text("file_drop.js")

    def __init__(
        self,
        label: str,
        on_files: Callable[[Files], object],
        *,
        most_bytes: int = MOST_UPLOAD_BYTES,
        **params: Any,
    ) -> None:
        super().__init__(
            label=label, stylesheets=[asset_text("file_drop.css")], **({"margin": (4, 8, 4, 0)} | params)
        )
        self._on_files, self._most_bytes = on_files, most_bytes
        self._files: list[tuple[str, bytearray]] = []
        self._received = 0

    def receive(self, pieces: list[dict[str, Any]]) -> str | None:
        """Take one batch from the browser. Return why the upload is refused, or None if it may go on."""
        try:
            for piece in pieces:
                self._take(piece)
        except _TooLarge as refusal:
            self._files, self._received = [], 0
            return str(refusal)
        return None

    def _handle_msg(self, data: Any) -> None:
        self._send_msg({"refusal": self.receive(data)})

    def _take(self, piece: dict[str, Any]) -> None:
        if "name" in piece:
            name = str(piece["name"]).replace("\\", "/").rpartition("/")[2]
            self._files.append((name, bytearray()))
            self._check_limits(self._received + int(piece["size"]))
        elif "data" in piece and self._files:
            content = base64.b64decode(piece["data"])
            self._received += len(content)
            self._check_limits(self._received)
            self._files[-1][1].extend(content)
        else:
            # Both "start" and "end" leave the buffer empty for the next upload.
            files, self._files, self._received = self._files, [], 0
            if "end" in piece:
                self._on_files([(name, bytes(content)) for name, content in files])

    def _check_limits(self, total_bytes: int) -> None:
        if total_bytes > self._most_bytes or len(self._files) > MOST_UPLOAD_FILES:
            raise _TooLarge(
                f"Nothing was loaded: {self._files[-1][0]} takes this upload past its limit of "
                f"{self._most_bytes / 2**20:g} MiB or {MOST_UPLOAD_FILES:,} files."
            )


class _TooLarge(Exception):
    """An upload has too many bytes or too many files."""
