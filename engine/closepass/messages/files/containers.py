"""Unpacks files that hold other files: zip, tar, gzip, bzip2, xz and e-mail. Nothing is written to disk."""

import bz2
import gzip
import io
import lzma
import re
import tarfile
import zipfile
import zlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

from closepass.common.errors import InputError
from closepass.messages.files import limits
from closepass.messages.files.workbooks import is_workbook

_COMPRESSED: dict[bytes, Callable[[io.BytesIO], Any]] = {
    b"\x1f\x8b": gzip.open,
    b"BZh": bz2.open,
    b"\xfd7zXZ\x00": lzma.open,
}
_DAMAGE_ERRORS = (
    zipfile.BadZipFile,
    tarfile.TarError,
    zlib.error,
    lzma.LZMAError,
    EOFError,
    OSError,
    ValueError,
    RuntimeError,
    OverflowError,
)
_MAIL_HEADER = re.compile(rb"From |[A-Za-z][\w-]*:")
_MAIL_ENCODING = re.compile(
    rb"^content-(?:type: *multipart/|transfer-encoding: *(?:base64|quoted))", re.I | re.M
)
_TAR_MARK = slice(257, 262)


class LimitReached(InputError):
    """An archive exceeds a limit, so no more of it is read."""


class ArchiveMember(NamedTuple):
    """One file in an archive, with its content or the reason why it could not be unpacked."""

    name: str  # empty for the one file in a gzip stream
    content: bytes | InputError
    is_prose: bool = False  # a mail's own text, which need not hold a message


@dataclass
class UnpackBudget:
    """Counts how much one file has unpacked so far, through all levels of nesting."""

    entries: int = 0
    size_bytes: int = 0

    def spend(self, entries: int, size_bytes: int) -> None:
        """Add to the counts, and raise LimitReached if either exceeds its limit."""
        self.entries += entries
        self.size_bytes += size_bytes
        if self.entries > limits.MAX_ARCHIVE_ENTRIES:
            raise LimitReached(
                f"it has more than the limit of {limits.MAX_ARCHIVE_ENTRIES:,} entries; split it"
            )
        if self.size_bytes > limits.MAX_UNPACKED_BYTES:
            limit_mb = limits.MAX_UNPACKED_BYTES // limits.MEGABYTE
            raise LimitReached(f"it unpacks to more than the limit of {limit_mb:,} MB; split it")


def members_of(data: bytes, budget: UnpackBudget) -> Iterator[ArchiveMember] | None:
    """Return the files inside `data`, one at a time, or None if it is not an archive or a mail."""
    if data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return None if is_workbook(data) else _reporting_damage(_zip_members(data, budget))
    for mark, open_stream in _COMPRESSED.items():
        if data.startswith(mark):
            return _reporting_damage(_stream_members(open_stream(io.BytesIO(data)), budget))
    if data[_TAR_MARK] == b"ustar":
        return _reporting_damage(_tar_members(io.BytesIO(data), budget))
    if _is_encoded_mail(data):
        return _reporting_damage(_mail_members(data, budget))
    return None


def _is_encoded_mail(data: bytes) -> bool:
    """Whether a file is an e-mail with several parts or an encoded body. A plain one is read as text."""
    if not _MAIL_HEADER.match(data):
        return False
    headers = re.split(rb"\n\r?\n", data[:100_000], maxsplit=1)[0]
    return bool(_MAIL_ENCODING.search(headers))


def _reporting_damage(members: Iterator[ArchiveMember]) -> Iterator[ArchiveMember]:
    """Yield the members, and turn a library's error about a damaged archive into an InputError."""
    try:
        yield from members
    except InputError:
        raise
    except _DAMAGE_ERRORS as error:
        raise InputError(f"the archive is damaged or cut short ({error})") from None


def _zip_members(data: bytes, budget: UnpackBudget) -> Iterator[ArchiveMember]:
    archive = zipfile.ZipFile(io.BytesIO(data))
    entries = archive.infolist()
    if "[Content_Types].xml" in archive.namelist():
        raise InputError("it is an office document; save the message in it as plain text")
    # The stated sizes can be trusted, because no more than the stated size is ever read.
    budget.spend(len(entries), sum(entry.file_size for entry in entries))
    for entry in entries:
        if not entry.filename.endswith("/"):
            yield ArchiveMember(entry.filename.replace("\\", "/"), _zip_content(archive, entry))


def _zip_content(archive: zipfile.ZipFile, entry: zipfile.ZipInfo) -> bytes | InputError:
    if entry.flag_bits & 1:
        return InputError("it is encrypted; unpack the archive with its password first")
    try:
        limits.check_file_size(entry.file_size)
        with archive.open(entry) as stream:
            return stream.read(entry.file_size + 1)
    except InputError as error:
        return error
    except _DAMAGE_ERRORS as error:
        return InputError(f"it cannot be unpacked ({error})")


def _stream_members(stream: Any, budget: UnpackBudget) -> Iterator[ArchiveMember]:
    """Yield the one file in a compressed stream or, if that file is a tar archive, its members."""
    is_tar = stream.read(_TAR_MARK.stop)[_TAR_MARK] == b"ustar"
    stream.seek(0)
    if is_tar:
        yield from _tar_members(stream, budget)
        return
    # The stream is measured first, so that an oversized one is refused without being held in memory.
    size_bytes = 0
    while chunk := stream.read(limits.MEGABYTE):
        size_bytes += len(chunk)
        budget.spend(0, len(chunk))
        limits.check_file_size(size_bytes, "it unpacks to more")
    stream.seek(0)
    yield ArchiveMember("", stream.read())


def _tar_members(stream: Any, budget: UnpackBudget) -> Iterator[ArchiveMember]:
    with tarfile.open(fileobj=stream, mode="r:") as archive:
        for entry in archive:
            budget.spend(1, max(entry.size, 0))
            if entry.isfile() and (content := archive.extractfile(entry)):
                limits.check_file_size(entry.size, f"{entry.name} in it is larger")
                yield ArchiveMember(entry.name.removeprefix("./"), content.read())
        # tarfile stops silently at a header that is cut or damaged. A whole archive ends in a block of zeros.
        stream.seek(archive.offset)
        if stream.read(tarfile.BLOCKSIZE) != bytes(tarfile.BLOCKSIZE):
            raise EOFError("its end mark is missing")
        stream.read(limits.MEGABYTE)  # reaching the end of a compressed stream tests its checksum


def _mail_members(data: bytes, budget: UnpackBudget) -> Iterator[ArchiveMember]:
    from email import message_from_bytes

    parts = list(message_from_bytes(data).walk())
    has_plain_text = any(part.get_content_type() == "text/plain" for part in parts)
    for number, part in enumerate(parts):
        content, name = part.get_payload(decode=True), part.get_filename()
        # A message pasted into a mail is read from the plain text. The HTML copy would only be refused.
        is_html_copy = has_plain_text and not name and part.get_content_type() == "text/html"
        if isinstance(content, bytes) and not is_html_copy:
            budget.spend(1, len(content))
            yield ArchiveMember(name or f"part {number}", content, is_prose=not name)
