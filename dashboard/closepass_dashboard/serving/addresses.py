"""The names under which browsers reach the server."""

import errno
import re
import socket
from collections.abc import Iterable
from urllib.parse import urlsplit

from tornado.httputil import HTTPServerRequest
from tornado.web import OutputTransform

from closepass.common.errors import InputError

_DEFAULT_PORTS = {"http": 80, "https": 443}
_IPV6_LITERAL = re.compile(r"\[([0-9a-f:.]+)\]", re.IGNORECASE)


def free_port(address: str, port: int) -> int:
    """Fail now, and not after a minute of loading, if the port cannot be had."""
    try:
        family = socket.AF_INET6 if ":" in address else socket.AF_INET
        with socket.create_server((address, port), family=family) as trial:
            return int(trial.getsockname()[1])
    except OSError as error:
        advice = " Choose another with --port." if error.errno == errno.EADDRINUSE else ""
        cause = (error.strerror or str(error)).partition(" (")[0]
        raise InputError(f"Cannot listen on {address} port {port}: {cause}.{advice}") from None


def host_in_url(address: str) -> str:
    if address in ("", "0.0.0.0", "::"):
        return socket.gethostname()
    return f"[{address}]" if ":" in address else address


def allowed_origins(address: str, port: int, others: Iterable[str]) -> list[str]:
    """As `PlainHosts` writes them. One of `others` may be a URL; with no port, it means 80 or 443."""
    allowed = [f"{host}:{port}" for host in ("localhost", "127.0.0.1", "[::1]", host_in_url(address))]
    for origin in others:
        try:
            parts = urlsplit(origin if "//" in origin else f"//{origin}")
            if not parts.hostname:
                raise ValueError
            usual = [port for scheme, port in _DEFAULT_PORTS.items() if parts.scheme in ("", scheme)]
            allowed += (
                [parts.netloc] if parts.port or origin == "*" else [f"{parts.netloc}:{n}" for n in usual]
            )
        except ValueError:
            raise InputError(f"--origin takes HOST:PORT, not {origin}.") from None
    return [_without_colons(each.lower()) for each in allowed]


class PlainHosts(OutputTransform):
    """Panel and Bokeh split a host at its colon, and need the port that browsers leave out if usual."""

    def __init__(self, request: HTTPServerRequest) -> None:
        request.host = _without_colons(request.host)
        scheme, _, host = _without_colons(request.headers.get("Origin", "")).partition("://")
        if scheme in _DEFAULT_PORTS:
            port = "" if ":" in host else f":{_DEFAULT_PORTS[scheme]}"
            request.headers["Origin"] = f"{scheme}://{host}{port}"


def _without_colons(host: str) -> str:
    # No real host has this ending, so none can pass for such an address.
    return _IPV6_LITERAL.sub(lambda found: f"{found[1].replace(':', '-')}.ipv6.invalid", host)
