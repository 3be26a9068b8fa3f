"""Decodes bytes into clean text. Every reader starts here, so all accept the same encodings and line ends."""

import codecs
import re
import string
import unicodedata
from collections.abc import Iterator
from contextlib import suppress

from closepass.common.errors import InputError

# UTF-32's little-endian mark begins with UTF-16's, so it is tried first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DECLARED = re.compile(rb"""<\?xml[^>]{0,80}encoding\s*=\s*["']([\w.-]+)""")
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19]")
_QUOTED_REPLY = re.compile(r"^(?:> ?)+", re.MULTILINE)
_SNIFF_BYTES = 4096
# NUL characters that pad the end of a value. After a digit they may have replaced digits, so they are kept.
_NUL_PADDING = re.compile(r'\x00(?<![0-9.\x00]\x00)\x00*(?=[\r\n\t,;"])')
_OTHER_SCRIPT = re.compile("[\udc80-\udcff]{4}|(?:[\udc81-\udc90][@-~\udc80-\udcff]){2}")
_CODE_PAGES = ("cp1251", "cp1253", "cp1255", "cp1256", "cp932", "gbk", "cp949", "cp950")
_WESTERN_FALLBACK = "closepass.cp1252"

# What word processors and mail clients put in the place of plain characters.
_PLAIN = {
    **{chr(ord(character) + 0xFEE0): character for character in string.ascii_letters + string.digits + "."},
    **dict.fromkeys("\u2212\u2010\u2011\u2012\u2013\ufe63\uff0d", "-"),
    **dict.fromkeys("\u00a0\u2002\u2003\u2007\u2009\u202f\u3000", " "),
    **dict.fromkeys("\u0085\u2028\u2029", "\n"),
    **dict.fromkeys("\ufeff\u200b\u200e\u200f\u2060\u00ad", ""),
}
_TYPOGRAPHIC = re.compile(f"[{''.join(_PLAIN)}]")


def decode(data: bytes) -> str:
    """Return the text of a file in any common encoding, with Unix line ends, plain spaces and minus signs.

    Raises InputError for binary data.
    """
    text = _characters(data).rstrip("\x00\x1a")
    if "\x00" in text:
        text = _NUL_PADDING.sub("", text)
    if _CONTROL.search(text, 0, 256) or "\x00" in text:
        raise InputError("it is binary data or damaged text, and in no format that Closepass reads")
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    text = plain(text)
    if ">" in text and _QUOTED_REPLY.search(text, 0, _SNIFF_BYTES):
        text = _without_reply_marks(text)
    return text


def plain(text: str) -> str:
    """Replace typographic spaces, minus signs and digits by plain ones, and lone surrogates by `?`.

    `decode` does this for a whole file. XML and JSON readers do it again for characters that were escaped.
    """
    if text.isascii():
        return text
    whole = text.encode(errors="replace").decode()
    return unicodedata.normalize("NFC", _TYPOGRAPHIC.sub(lambda found: _PLAIN[found[0]], whole))


def lines_of(text: str) -> Iterator[str]:
    """Yield the lines with their line ends. A list of them would double the memory of a large table."""
    start = 0
    while start < len(text):
        end = text.find("\n", start) + 1 or len(text)
        yield text[start:end]
        start = end


def _characters(data: bytes) -> str:
    wide = _wide_encoding(data)
    try:
        return data.decode(wide or "utf-8")
    except UnicodeDecodeError as error:
        if wide:
            raise InputError(
                f"its {wide.upper()} text is damaged or cut short at byte {error.start}"
            ) from None
    return _legacy_characters(data.removeprefix(codecs.BOM_UTF8))


def _wide_encoding(data: bytes) -> str | None:
    """Return the name of the encoding if the file is UTF-16 or UTF-32, and None otherwise."""
    head = data[:64]
    if b"\x00" not in head and head.isascii():
        return None
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    # With no mark, the zero bytes of ASCII characters show the width and the byte order.
    for encoding in ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be"):
        sample = head.decode(encoding, "replace")
        if sum(" " <= character <= "~" or character in "\t\r\n" for character in sample) > 0.7 * len(sample):
            return encoding
    return None


def _legacy_characters(data: bytes) -> str:
    """Decode text that is not UTF-8. Keys and numbers are ASCII, so only names depend on the code page."""
    return data.decode(_declared_encoding(data) or guessed_encoding(data) or "utf-8", _WESTERN_FALLBACK)


def guessed_encoding(data: bytes) -> str | None:
    """Return the likeliest code page of a file, or None if it is Unicode or Western, or declares one."""
    if _wide_encoding(data) or _declared_encoding(data):
        return None
    # Bytes that are not UTF-8 become lone surrogates. Western text has them singly, as accents and dashes.
    sample = data[: 256 * _SNIFF_BYTES]
    if not _OTHER_SCRIPT.search(sample.decode("utf-8", "surrogateescape")):
        return None
    from charset_normalizer import from_bytes

    words = b" ".join(re.findall(rb"(?:[\x80-\xff][@-~]?)+", sample)[:200])
    guess = from_bytes(words, cp_isolation=list(_CODE_PAGES)).best()
    return guess.encoding if guess else None


def _declared_encoding(data: bytes) -> str | None:
    """Return the encoding in an XML declaration, if the file can be decoded with it."""
    if declared := _DECLARED.search(data, 0, _SNIFF_BYTES):
        with suppress(LookupError, ValueError):  # an editor may change the encoding and not the declaration
            if "<?xml" in data.decode(declared[1].decode()):
                return declared[1].decode()
    return None


def _western_letter(error: UnicodeError) -> tuple[str, int]:
    """Handle a decoding error by reading the offending byte as Windows-1252."""
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.start + 1].decode("cp1252", "replace"), error.start + 1


codecs.register_error(_WESTERN_FALLBACK, _western_letter)


def _without_reply_marks(text: str) -> str:
    """Remove the `>` that a mail client puts before quoted lines, if most lines have one."""
    return _QUOTED_REPLY.sub("", text) if 2 * (text.count("\n>") + 1) > text.count("\n") else text
