"""The server's port, and the host names under which browsers may reach it."""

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
    """Check that the port can be opened, and return its number. Port 0 picks any free one.

    Raises `InputError` if it cannot. This lets the command fail at once, and not after it has loaded its
    messages.
    """
    try:
        family = socket.AF_INET6 if ":" in address else socket.AF_INET
        with socket.create_server((address, port), family=family) as trial:
            return int(trial.getsockname()[1])
    except OSError as error:
        advice = " Choose another with --port." if error.errno == errno.EADDRINUSE else ""
        cause = (error.strerror or str(error)).partition(" (")[0]
        raise InputError(f"Cannot listen on {address} port {port}: {cause}.{advice}") from None


def host_in_url(address: str) -> str:
    """Return the host to write in a URL, for a server that listens on `address`."""
    if address in ("", "0.0.0.0", "::"):
        return socket.gethostname()
    return f"[{address}]" if ":" in address else address


def allowed_origins(address: str, port: int, others: Iterable[str]) -> list[str]:
    """Return the origins from which a browser may open a websocket, written as `PlainHosts` writes them.

    The loopback names and the server's own address are always allowed. Each of `others` is a host, a
    HOST:PORT or a URL. Without a port it means 80 or 443, as its scheme says, or both if it has no scheme.
    """
    allowed = [f"{host}:{port}" for host in ("localhost", "127.0.0.1", "[::1]", host_in_url(address))]
    for origin in others:
        try:
            parts = urlsplit(origin if "//" in origin else f"//{origin}")
            if not parts.hostname:
                raise ValueError
            if parts.port or origin == "*":
                allowed.append(parts.netloc)
            else:
                ports = [usual for scheme, usual in _DEFAULT_PORTS.items() if parts.scheme in ("", scheme)]
                allowed += [f"{parts.netloc}:{usual}" for usual in ports]
        except ValueError:
            raise InputError(f"--origin takes HOST:PORT, not {origin}.") from None
    return [_without_colons(each.lower()) for each in allowed]


class PlainHosts(OutputTransform):
    """A Tornado hook that rewrites each request's host and origin into a form that Panel can check.

    Panel and Bokeh split a host at its colon, which breaks an IPv6 address. They also need the port, which
    browsers leave out when it is 80 or 443.
    """

    def __init__(self, request: HTTPServerRequest) -> None:
        request.host = _without_colons(request.host)
        scheme, _, host = _without_colons(request.headers.get("Origin", "")).partition("://")
        if scheme in _DEFAULT_PORTS:
            port = "" if ":" in host else f":{_DEFAULT_PORTS[scheme]}"
            request.headers["Origin"] = f"{scheme}://{host}{port}"


def _without_colons(host: str) -> str:
    """Replace an IPv6 address by a name, as in `[::1]` to `--1.ipv6.invalid`.

    No real host ends in `.invalid`, so none can be mistaken for such an address.
    """
    return _IPV6_LITERAL.sub(lambda found: f"{found[1].replace(':', '-')}.ipv6.invalid", host)
