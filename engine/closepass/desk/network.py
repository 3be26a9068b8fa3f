"""HTTP requests and the handling of secrets, for both the sources and the alerts.

An error from here never contains a secret, so it can be logged or shown to anyone.
"""

import ipaddress
import os
import time
from collections.abc import Iterable
from typing import Any, NamedTuple
from urllib.parse import quote, quote_plus, urlsplit

import httpx

import closepass

_TIMEOUT = httpx.Timeout(120.0, connect=15.0)
_LONGEST_REPLY_S, _LARGEST_REPLY_BYTES = 900.0, 512 * 2**20


class Failure(Exception):
    """A request to a provider or an alert channel failed. The text holds no secret.

    `is_refusal` means that the server refused the login, the access or the rate of requests. Trying again
    soon could then get the account suspended.
    """

    def __init__(self, text: str, *, is_refusal: bool = False) -> None:
        super().__init__(text)
        self.is_refusal = is_refusal


class Reply(NamedTuple):
    """The status code and the whole body of an HTTP response."""

    status: int
    body: bytes


def is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


def secret(variable: str) -> str:
    """Return the value of an environment variable. Raises `Failure` if it is unset or empty."""
    if not (value := os.environ.get(variable, "").strip("\r\n")):
        raise Failure(f"the environment variable {shown(variable)} is not set")
    return value


def shown(variable: str) -> str:
    """Return a variable's name for use in a message, or a stand-in if showing it may not be safe.

    A name that is not in capitals and is not set may be the secret itself, written into the desk file by
    mistake.
    """
    return variable if variable.isupper() or variable in os.environ else "named in the desk file"


def login_refused(variables: Iterable[str]) -> Failure:
    return Failure(f"the login was refused: check {' and '.join(variables)}", is_refusal=True)


def scrubbed(text: str, secrets: Iterable[str]) -> str:
    """Remove the secrets, plain or URL-encoded, from a text. A server's reply may repeat what it was sent."""
    for each in filter(None, secrets):
        for form in (each, quote(each, safe=""), quote_plus(each)):
            text = text.replace(form, "…")
    return text


def client_for(url: str) -> httpx.Client:
    """Return an HTTP client for `url`. For this machine, it ignores the environment's proxy settings.

    The client follows no redirect, because that could carry a secret to another server.
    """
    return httpx.Client(
        timeout=_TIMEOUT,
        trust_env=not is_loopback(urlsplit(url).hostname or ""),
        headers={"User-Agent": f"closepass/{closepass.__version__}"},
    )


def request(client: httpx.Client, method: str, url: str, **options: Any) -> Reply:
    """Make a request and return the whole reply, whatever its status.

    Raises `Failure` if the server cannot be reached, or its reply is broken, too slow or too large.
    """
    body, deadline = bytearray(), time.monotonic() + _LONGEST_REPLY_S
    try:
        with client.stream(method, url, **options) as response:
            for chunk in response.iter_bytes():
                body += chunk
                if len(body) > _LARGEST_REPLY_BYTES or time.monotonic() > deadline:
                    raise Failure("the reply is over 512 MiB, or took over 15 minutes")
    except httpx.TimeoutException:
        raise Failure("the server did not answer in time") from None
    except httpx.ConnectError as error:
        raise Failure(f"the server cannot be reached ({error})") from None
    except (httpx.HTTPError, httpx.InvalidURL, UnicodeError) as error:
        raise Failure(f"the reply was cut short or garbled ({type(error).__name__})") from None
    return Reply(response.status_code, bytes(body))
