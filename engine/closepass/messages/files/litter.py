"""What lies in folders and archives beside the messages."""

import re

OWN_FOLDER = ".closepass"  # where `closepass fetch` keeps its state

_SYSTEM_FILE = re.compile(
    r"\._.*|~\$.*|\.~lock\..*|\.DS_Store|Thumbs\.db|desktop\.ini|.*:Zone\.Identifier", re.I
)
_DOCUMENT = re.compile(
    r"\..*|(?:README|LICEN[CS]E|NOTICE|COPYING|CHANGELOG|AUTHORS|MANIFEST|MD5SUMS|SHA\d*SUMS)\b.*"
    r"|.*\.(?:md|rst|toml|ya?ml|ini|py|pyc|sh|ipynb|png|jpe?g|gif|svg|xsd|xslt?|md5|sha\d*|sig|p7s|sqlite3?(?:-\w+)?)",
    re.IGNORECASE,
)


def is_system_folder(name: str) -> bool:
    """Not entered when met inside another folder."""
    return name.startswith(".") or name in ("__MACOSX", "__pycache__", "$RECYCLE.BIN")


def is_system_file(name: str) -> bool:
    """Made by an operating system or an editor, and never opened."""
    return bool(_SYSTEM_FILE.fullmatch(name))


def is_document(name: str) -> bool:
    """Named as something other than a message. It is still read, but holding none is no fault."""
    return bool(_DOCUMENT.fullmatch(name))
