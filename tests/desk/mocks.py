"""A provider, a webhook and a mail server on the loopback address, each with ways to go wrong."""

import base64
import json
import socket
import ssl
import threading
import time
from contextlib import contextmanager
from datetime import UTC, datetime, timedelta
from email import message_from_bytes, policy
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qs, unquote, urlsplit

import trustme
from aiosmtpd.controller import Controller
from aiosmtpd.smtp import AuthResult

from tests.messages.made_up import flat, message

IDENTITY, PASSWORD = "analyst@example.org", "s3cret &word"
SECRETS = {"MOCK_IDENTITY": IDENTITY, "MOCK_PASSWORD": PASSWORD}
LOGIN = 'identity_env = "MOCK_IDENTITY"\npassword_env = "MOCK_PASSWORD"\n'
START = datetime.now(UTC).replace(microsecond=0)
MISS_M = {"red": 20, "worse red": 0, "yellow": 110, "green": 900}


def cdm(level="green", *, other=90002, hours_old=1.0, hours_to_tca=100.0, name="BETA DEB", number=None):
    """A flat record of that colour, dated from the clock."""
    created, tca = (
        f"{START + timedelta(hours=hours):%Y-%m-%dT%H:%M:%S}.000" for hours in (-hours_old, hours_to_tca)
    )
    miss_m = MISS_M.get(level, 120)
    header = {
        "CREATION_DATE": created,
        "TCA": tca,
        "MESSAGE_ID": f"M-{other}-{number or created}",
        "MISS_DISTANCE": f"{miss_m} [m]",
        "COLLISION_PROBABILITY": None,
    }
    second = {
        "OBJECT_DESIGNATOR": str(other),
        "OBJECT_NAME": name,
        "X": f"{7000.25 + miss_m / 1000:.6f} [km]",
    }
    both = {"TIME_LASTOB_START": created, "TIME_LASTOB_END": created, "HBR": "5 [m]"}
    both |= {"COVARIANCE_METHOD": "DEFAULT"} if level == "unknown" else {}
    both |= {"HBR": "40 [m]"} if level == "worse red" else {}
    return flat(message(header, second=second, both=both))


def wait_for(condition, seconds=30):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, "it did not happen in time"
        time.sleep(0.05)
    return found


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        self.server.requests.append(unquote(self.path))
        status, data, headers = self.server.answer(self, body)
        data = data if isinstance(data, bytes) else json.dumps(data).encode()
        self.send_response(status)
        for name, value in ({"Content-Length": len(data)} | headers).items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(data)

    do_POST = do_GET

    def log_message(self, *_):
        pass


class _Server(ThreadingHTTPServer):
    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.url, self.requests = f"http://127.0.0.1:{self.server_port}", []
        self.is_down = False
        threading.Thread(target=self.serve_forever, args=(0.02,), daemon=True).start()

    def __exit__(self, *_):
        self.shutdown()
        self.server_close()


class Webhook(_Server):
    def __init__(self):
        self.received = []
        super().__init__()

    def answer(self, _, body):
        if self.is_down:
            return 503, b"", {}
        self.received.append(json.loads(body))
        return 200, b"ok", {}


class Provider(_Server):
    """Both providers' routes. Each of `faults` answers a query, or is called before it, or is None."""

    def __init__(self, records=()):
        self.records, self.faults, self.page_size, self.session = list(records), [], None, 1
        self.knows_offsets = True
        super().__init__()

    def source(self, kind="space-track", **more):
        token = f'token_url = "{self.url}/token"\n' if kind == "tracss" else ""
        keys = "".join(f"{key} = {json.dumps(value)}\n" for key, value in more.items())
        return f'[[sources]]\nkind = "{kind}"\nurl = "{self.url}"\n{token}{LOGIN}{keys}'

    def answer(self, request, body):
        url, form = urlsplit(request.path), parse_qs(body.decode())
        if self.is_down:
            return 502, b"<html>Bad gateway</html>", {}
        if url.path == "/ajaxauth/login":
            if form != {"identity": [IDENTITY], "password": [PASSWORD]}:
                return 200, {"Login": "Failed"}, {}
            return 200, b'""', {"Set-Cookie": f"chocolatechip={self.session}; path=/"}
        if url.path == "/token":
            basic = "Basic " + base64.b64encode(f"{IDENTITY}:{PASSWORD}".encode()).decode()
            if request.headers["Authorization"] != basic or form["scope"] != ["tracssusername"]:
                return 401, {"error": "invalid_client"}, {}
            return 200, {"access_token": f"token{self.session}", "expires_in": 3600}, {}
        proof = request.headers["Cookie"] or request.headers["Authorization"]
        if proof not in (f"chocolatechip={self.session}", f"Bearer token{self.session}"):
            return 401, b"", {}
        if url.path == "/ajaxauth/logout":
            return 200, b'""', {}
        if "/modeldef/" in url.path:
            columns = [{"Field": "CREATION_DATE", "Type": "datetime", "Null": "NO", "Default": None}]
            return 200, {"controller": "expandedspacedata", "data": columns}, {}
        fault = self.faults.pop(0) if self.faults else None
        if callable(fault):
            fault()
        elif fault:
            return fault
        return self._tracss(parse_qs(url.query)) if "tracssCdm" in url.path else self._space_track(url.path)

    def _after(self, key, bound):
        since = datetime.fromisoformat(bound.removeprefix(">"))
        found = (each for each in list(self.records) if datetime.fromisoformat(each[key]) > since)
        return sorted(found, key=lambda each: each[key])

    def _space_track(self, path):
        _, controller, _, *parts = unquote(path).split("/")
        query = {key.upper(): value for key, value in zip(parts[::2], parts[1::2], strict=False)}
        is_public = query["CLASS"] == "cdm_public"
        assert controller == ("basicspacedata" if is_public else "expandedspacedata")
        key = "CREATED" if is_public else "CREATION_DATE"
        limit, _, offset = query["LIMIT"].partition(",")
        if offset and not self.knows_offsets:
            return 400, b"", {}
        return 200, self._after(key, query[key])[int(offset or 0) :][: self.page_size or int(limit)], {}

    def _tracss(self, query):
        if query.get("format") != ["JSON"]:
            return 200, b"CCSDS_CDM_VERS = 1.0", {}
        size, page = self.page_size or int(query["size"][0]), int(query["page"][0])
        found = self._after("CREATION_DATE", query["creationDate"][0])[::-1][page * size :][:size]
        return (200, {"tracssCdms": found}, {}) if found else (204, b"", {})


class Mailbox:
    def __init__(self):
        self.received, self.refused = [], set()

    async def handle_RCPT(self, server, session, envelope, address, options):
        if address in self.refused:
            return "450 Try later"
        envelope.rcpt_tos.append(address)
        return "250 OK"

    async def handle_DATA(self, server, session, envelope):
        self.received.append(message_from_bytes(envelope.content, policy=policy.default))
        return "250 OK"


@contextmanager
def mail_server(folder, *, tls="starttls", to=("night@example.org",)):
    """A mailbox behind TLS and a login. Its `channel` is the desk file's table for it."""
    authority, context, mailbox = trustme.CA(), ssl.create_default_context(ssl.Purpose.CLIENT_AUTH), Mailbox()
    authority.issue_cert("127.0.0.1").configure_cert(context)
    authority.cert_pem.write_to_path(folder / "ca.pem")
    with socket.create_server(("127.0.0.1", 0)) as spare:
        port = spare.getsockname()[1]

    def log_in(server, session, envelope, mechanism, given):
        is_right = (given.login.decode(), given.password.decode()) == (IDENTITY, PASSWORD)
        return AuthResult(success=is_right, handled=False)

    secured = {
        "starttls": {"tls_context": context, "require_starttls": True, "auth_required": True},
        "implicit": {"ssl_context": context, "auth_require_tls": False},
        "absent": {"auth_require_tls": False},
    }[tls]
    controller = Controller(mailbox, "127.0.0.1", port, authenticator=log_in, ready_timeout=30, **secured)
    mailbox.channel = (
        f'[[alerts]]\n[alerts.email]\nhost = "127.0.0.1"\nport = {port}\nfrom = "desk@example.org"\n'
        f"to = {json.dumps(to)}\nca_file = {json.dumps(str(folder / 'ca.pem'))}\n{LOGIN}"
    ) + 'tls = "implicit"\n' * (tls == "implicit")
    controller.start()
    try:
        yield mailbox
    finally:
        controller.stop()
