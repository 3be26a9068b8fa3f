"""The desk file, which lists the sources to fetch messages from and the channels to send alerts to.

It is TOML, at version 1, and is described in `docs/desk.md`. It never holds a secret: each key that ends in
`_env` names the environment variable that does.
"""

import hashlib
import os
import re
from datetime import UTC, datetime, time, timedelta
from pathlib import Path
from typing import Annotated, Literal, Self
from urllib.parse import urlsplit

import msgspec
from msgspec import Meta

from closepass.common.errors import InputError
from closepass.common.schema import check_version, checked, parse_toml
from closepass.desk.network import is_loopback, shown
from closepass.messages import decode
from closepass.results.wording import sentence

VERSION = 1
_LARGEST_BYTES = 2**20
_PROVIDERS = {"space-track": "https://www.space-track.org", "tracss": "https://api.tracss.gov"}
_PROVIDER_NAMES = {"space-track": "Space-Track", "tracss": "TraCSS"}
# The default time between fetches. Space-Track lets an account fetch all its CDMs three times a day.
_USUAL_MINUTES = {"space-track": 480.0, "tracss": 60.0}
_MAILBOX = re.compile(r"[!#-'*+\-./-9=?A-Z^-~]+@[A-Za-z0-9.-]+")

Hours = Annotated[float, Meta(gt=0, le=8760)]


class _TomlTable(msgspec.Struct, frozen=True, kw_only=True, forbid_unknown_fields=True):
    """A table of the desk file. An unknown key is refused."""


class Source(_TomlTable, frozen=True, kw_only=True):
    """A provider from which messages are fetched: one `[[sources]]` table."""

    kind: Literal["space-track", "tracss"]
    message_class: Literal["cdm", "cdm_public"] = msgspec.field(name="class", default="cdm")
    url: str | None = None
    token_url: str | None = None
    identity_env: str | None = None
    password_env: str | None = None
    every_minutes: Annotated[float, Meta(ge=0.001, le=10_080)] | None = None
    silent_hours: Hours = 24.0  # with no new message for this long, the source counts as silent

    def __post_init__(self) -> None:
        _check_variables(identity_env=self.identity_env, password_env=self.password_env)
        for key, url in (("url", self.url), ("token_url", self.token_url)):
            if url is not None:
                check_url(key, url)
        if self.kind == "tracss" and not self.token_url:
            raise ValueError("a tracss source needs token_url, the address that issues its tokens")
        if self.kind == "tracss" and self.message_class != "cdm":
            raise ValueError("only space-track has the class cdm_public")
        if self.is_rationed and self.interval < timedelta(minutes=_USUAL_MINUTES[self.kind]):
            raise ValueError("Space-Track allows three fetches a day, so every_minutes must be 480 or more")

    @property
    def address(self) -> str:
        return (self.url or _PROVIDERS[self.kind]).rstrip("/")

    @property
    def is_provider(self) -> bool:
        """Whether this is the provider's own server, and not a mirror or a mock."""
        own = urlsplit(_PROVIDERS[self.kind]).netloc.removeprefix("www.")
        return (urlsplit(self.address).hostname or "").removeprefix("www.") == own

    @property
    def is_rationed(self) -> bool:
        """Whether Space-Track's limit of three fetches a day applies."""
        return self.is_provider and self.kind == "space-track"

    @property
    def name(self) -> str:
        provider = _PROVIDER_NAMES[self.kind]
        return f"{provider} (public)" if self.message_class == "cdm_public" else provider

    @property
    def variables(self) -> tuple[str, str]:
        """The names of the environment variables that hold the identity and the password."""
        prefix = self.kind.replace("-", "").upper()
        return self.identity_env or f"{prefix}_IDENTITY", self.password_env or f"{prefix}_PASSWORD"

    @property
    def account(self) -> str:
        """An identifier of the account, under which requests are counted against the provider's limits."""
        return _digest(self.address, self.variables[0])

    @property
    def key(self) -> str:
        """An identifier of this account and class of message, under which the source's state is stored."""
        return _digest(self.account, self.message_class)

    @property
    def interval(self) -> timedelta:
        return timedelta(minutes=self.every_minutes or _USUAL_MINUTES[self.kind])


class Email(_TomlTable, frozen=True, kw_only=True):
    """The mail server and the addresses for alerts by e-mail: an `[alerts.email]` table."""

    host: Annotated[str, Meta(min_length=1)]
    sender: str = msgspec.field(name="from")
    to: str | Annotated[tuple[str, ...], Meta(min_length=1)]
    port: Annotated[int, Meta(ge=1, le=65535)] = 587
    tls: Literal["starttls", "implicit", "none"] | None = None  # if None, the port decides
    ca_file: str | None = None
    identity_env: str | None = None
    password_env: str | None = None

    def __post_init__(self) -> None:
        _check_variables(identity_env=self.identity_env, password_env=self.password_env)
        if not all(_MAILBOX.fullmatch(each) for each in (self.sender, *self.recipients)):
            raise ValueError("from and to take plain addresses, such as desk@example.org")
        if (self.identity_env is None) != (self.password_env is None):
            raise ValueError("a login needs both identity_env and password_env")
        if self.tls == "none" and not is_loopback(self.host):
            raise ValueError('tls = "none" is only for a mail server on this machine')

    @property
    def recipients(self) -> tuple[str, ...]:
        return (self.to,) if isinstance(self.to, str) else tuple(dict.fromkeys(self.to))


class Channel(_TomlTable, frozen=True, kw_only=True):
    """A destination for alerts, either a webhook or e-mail: one `[[alerts]]` table."""

    webhook: str | None = None
    webhook_env: str | None = None  # for an address that is itself a secret, as a chat service's is
    email: Email | None = None

    def __post_init__(self) -> None:
        if sum(each is not None for each in (self.webhook, self.webhook_env, self.email)) != 1:
            raise ValueError("give one of webhook, webhook_env and email")
        _check_variables(webhook_env=self.webhook_env)
        if self.webhook is not None:
            check_url("webhook", self.webhook, needs_tls=False)

    @property
    def name(self) -> str:
        """The name to show. It leaves out a webhook's path, which may be a secret."""
        if self.email:
            return f"E-mail to {', '.join(self.email.recipients)}"
        if self.webhook_env:
            return f"Webhook in {shown(self.webhook_env)}"
        return f"Webhook at {urlsplit(self.webhook or '').hostname}"

    @property
    def key(self) -> str:
        """An identifier of the destination, under which its unsent alerts are stored."""
        if self.email:
            return _digest(*self.email.recipients)
        return _digest(self.webhook or self.webhook_env or "")


class DeskFile(_TomlTable, frozen=True, kw_only=True):
    """The contents of a desk file."""

    version: int
    sources: tuple[Source, ...] = ()
    alerts: tuple[Channel, ...] = ()
    link: str | None = None  # how readers of an alert reach the page; None is the server's own address
    digest_utc: time | bool = time(7)  # when the daily digest is sent; false means never
    deadline_hours: Hours = 6.0  # how long before the time to decide an alert is sent

    def __post_init__(self) -> None:
        if self.digest_utc is True:
            raise ValueError('digest_utc is a time, such as "07:00", or false')
        if self.link is not None:
            check_url("link", self.link, needs_tls=False)
        if len({source.key for source in self.sources}) < len(self.sources):
            raise ValueError("a source is listed twice")

    @property
    def channels(self) -> dict[str, Channel]:
        """The channels by their keys.

        Each e-mail recipient is a channel of its own. If one address is refused, trying again then sends no
        duplicates to the others.
        """
        single = [channel for channel in self.alerts if not channel.email]
        for email in filter(None, (channel.email for channel in self.alerts)):
            single += [Channel(email=msgspec.structs.replace(email, to=to)) for to in email.recipients]
        return {channel.key: channel for channel in single}

    def last_digest_time(self, now: datetime) -> datetime | None:
        """Return the latest time, up to `now`, at which a digest was due. Return None if digests are off."""
        if isinstance(self.digest_utc, bool):
            return None
        zone = self.digest_utc.tzinfo or UTC
        today = datetime.combine(now.astimezone(zone).date(), self.digest_utc, zone)
        return today if today <= now else today - timedelta(days=1)

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> Self:
        """Read and check a desk file. Raises `InputError`, with the file's path and what is wrong."""
        try:
            with Path(path).open("rb") as file:
                data = file.read(_LARGEST_BYTES + 1)
            if len(data) > _LARGEST_BYTES:
                raise InputError("a desk file may have 1 MiB at most")
            document = parse_toml(decode(data))
            check_version(document.get("version"), VERSION, "desk file")
            if isinstance(at := document.get("digest_utc"), str) and re.fullmatch(r"\d\d:\d\d", at):
                document["digest_utc"] = f"{at}:00"
            return checked(document, cls)
        except OSError as error:
            raise InputError(f"{path}: {error.strerror}.") from None
        except InputError as error:
            raise InputError(sentence(f"{path}: {error}")) from None


def check_url(key: str, url: str, *, needs_tls: bool = True) -> None:
    """Raise `ValueError` unless `url`, the value of `key`, is an http or https address.

    With `needs_tls`, it must also hold no login, and be https unless it is on this machine. The error leaves
    the address out, because it may hold a secret.
    """
    try:
        parts = urlsplit(url)
        is_valid = (
            parts.scheme in ("http", "https") and parts.hostname and parts.port != 0 and url.isprintable()
        )
    except ValueError:
        is_valid = False
    if not is_valid:
        raise ValueError(f"{key} must be an http or https address")
    if needs_tls and parts.username is not None:
        raise ValueError(f"{key} may hold no login: name variables in identity_env and password_env")
    if needs_tls and parts.scheme == "http" and not is_loopback(parts.hostname or ""):
        raise ValueError(f"{key} must be https, or the password would travel in the clear")


def _check_variables(**names: str | None) -> None:
    """Raise `ValueError` if a key's value cannot be the name of an environment variable."""
    for key, name in names.items():
        if name is not None and not re.fullmatch(r"[A-Za-z_]\w*", name):
            raise ValueError(f"{key} takes the name of an environment variable, not its value")


def _digest(*parts: str) -> str:
    return hashlib.sha256("\n".join(parts).encode()).hexdigest()[:16]
