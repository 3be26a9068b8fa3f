"""Recognises by name the files and folders that lie beside messages, such as READMEs and system files."""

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
    """Whether a folder is hidden or belongs to a tool. It is not entered if found in another folder."""
    return name.startswith(".") or name in ("__MACOSX", "__pycache__", "$RECYCLE.BIN")


def is_system_file(name: str) -> bool:
    """Whether a file was made by an operating system or an editor. In a folder it is not opened."""
    return bool(_SYSTEM_FILE.fullmatch(name))


def is_document(name: str) -> bool:
    """Whether a file's name suggests something other than a message.

    Such a file is still read. If it is in a folder and holds no message, it is skipped instead of rejected.
    """
    return bool(_DOCUMENT.fullmatch(name))
