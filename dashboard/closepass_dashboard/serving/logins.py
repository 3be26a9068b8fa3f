"""The names and passwords that may log in.

The login file is read once, at the start. Changing or moving it has no effect until the next start.
"""

import hmac
import json
import os
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Self

from pwdlib import PasswordHash
from pwdlib.exceptions import PwdlibError
from pwdlib.hashers.argon2 import Argon2Hasher
from pwdlib.hashers.bcrypt import BcryptHasher

from closepass.common.errors import InputError
from closepass.messages import decode

_LARGEST_BYTES = 2**20
_LIKE_A_HASH = re.compile(
    r"\$(argon2\w*|2[abxy]|1|5|6|y|apr1|scrypt|pbkdf2[\w-]*)\$|(pbkdf2|scrypt)[:_$].*\$|\{S?SHA\d*\}"
)


@dataclass(frozen=True)
class Logins:
    """The accepted passwords, each as plain text or as an Argon2 or bcrypt hash."""

    # By user name. The password under None is accepted with any name.
    passwords: Mapping[str | None, str] = field(repr=False)

    @classmethod
    def of(cls, given: str) -> Self:
        """Read the logins from `given`: the path of a JSON file of names and passwords, or one password.

        Raises `InputError` if `given` looks like a path but the file is missing, or if a password looks like
        a hash of a kind that cannot be checked. Either would otherwise be taken as a plain password.
        """
        if os.path.isfile(given):  # noqa: PTH113 (Path.is_file can raise on a long password)
            passwords = _read(Path(given))
        elif given.casefold().endswith((".json", ".txt")) or _is_in_a_folder(given):
            raise InputError(f"There is no file {given}, and its name would become the password.")
        else:
            passwords = {None: given}
        for name, password in passwords.items():
            if _LIKE_A_HASH.match(password) and not _is_hash(password):
                whose = f"{given}: the password of {name}" if name else "The password"
                raise InputError(f"{whose} is no Argon2 or bcrypt hash. Make one with `closepass password`.")
        return cls(passwords)

    def accepts(self, name: str, password: str) -> bool:
        stored = self.passwords.get(name, self.passwords.get(None))
        if not (name and stored):
            return False
        try:
            if _is_hash(stored):
                return _hashers().verify(password, stored)
            return hmac.compare_digest(password.encode(), stored.encode())
        except (ValueError, PwdlibError):
            return False


def hashed(password: str) -> str:
    """Return the Argon2 hash of a password, for a login file."""
    return _hashers().hash(password)


@cache
def _hashers() -> PasswordHash:
    return PasswordHash((Argon2Hasher(), BcryptHasher()))


def _is_hash(text: str) -> bool:
    return any(hasher.identify(text) for hasher in _hashers().hashers)


def _is_in_a_folder(text: str) -> bool:
    """Whether the text looks like a path: it starts as a relative one, or lies under an existing folder.

    Any folder above it but the root counts, because the file's own folder may have been moved with the file.
    """
    folders = (str(each) for each in Path(os.path.expanduser(text)).parents if each.name)  # noqa: PTH111
    return text.startswith(("./", "../", ".\\")) or any(map(os.path.isdir, folders))


def _read(path: Path) -> dict[str | None, str]:
    """Read a login file. An error never quotes the file's content, which may hold passwords."""
    with path.open("rb") as file:
        data = file.read(_LARGEST_BYTES)
    try:
        document = json.loads(decode(data), parse_int=str)
    except (ValueError, RecursionError):
        document = None
    if isinstance(document, str):
        document = {None: document}
    passwords = list(document.values()) if isinstance(document, dict) else []
    if not passwords or not all(password and isinstance(password, str) for password in passwords):
        raise InputError(
            f'{path}: a login file is JSON, such as {{"name": "password"}}, with no empty password.'
        )
    return document
