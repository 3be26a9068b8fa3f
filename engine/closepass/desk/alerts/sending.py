"""Sending alerts by webhook and by e-mail, and trying again when that fails."""

import smtplib
import ssl
from datetime import timedelta
from email.message import EmailMessage
from email.utils import format_datetime

from closepass.common.clock import SYSTEM_CLOCK
from closepass.desk.alerts.alert import Alert
from closepass.desk.desk_file import Channel, Email, check_url
from closepass.desk.network import Failure, client_for, login_refused, request, scrubbed, secret
from closepass.desk.store import DeskStore

_TIMEOUT_S = 20.0
_FIRST_RETRY, _LONGEST_RETRY = timedelta(seconds=2), timedelta(minutes=10)
_IMPLICIT_TLS_PORT = 465


def send_due(channel: Channel, store: DeskStore, delivered: set[str]) -> None:
    """Send this channel's alerts that are due, in order, until one fails.

    `delivered` holds the ids of those that arrived, for as long as a full disk cannot record it.
    """
    for pending in store.unsent():
        if pending.channel != channel.key or pending.due > store.clock.now():
            continue
        retry = min(_FIRST_RETRY * 2 ** min(pending.tries, 20), _LONGEST_RETRY)
        try:
            if pending.id not in delivered:
                send(channel, pending.alert)
        except Failure as failure:
            store.record_try(pending, str(failure), retry)
            return
        delivered.add(pending.id)
        store.record_try(pending, None, retry)
        delivered.remove(pending.id)


def send(channel: Channel, alert: Alert) -> None:
    """Send one alert, or raise `Failure`."""
    if channel.email:
        _send_mail(channel.email, alert)
        return
    url = channel.webhook or secret(channel.webhook_env or "")
    try:
        check_url(f"the value of {channel.webhook_env}", url, needs_tls=False)
    except ValueError as error:
        raise Failure(str(error)) from None
    with client_for(url) as client:
        headers = {"Idempotency-Key": alert["id"]}
        reply = request(client, "POST", url, json=alert, headers=headers, timeout=_TIMEOUT_S)
    if not 200 <= reply.status < 300:
        raise Failure(f"the server answered HTTP {reply.status}")


def _send_mail(email: Email, alert: Alert) -> None:
    message = EmailMessage()
    message["From"], message["To"] = email.sender, ", ".join(email.recipients)
    message["Subject"] = f"[Closepass] {alert['subject']}"
    message["Date"] = format_datetime(SYSTEM_CLOCK.now())
    message["Message-ID"] = f"<{alert['id']}@{email.sender.partition('@')[2]}>"
    message["Auto-Submitted"] = "auto-generated"
    message.set_content(alert["text"], cte="quoted-printable")
    variables = [variable for variable in (email.identity_env, email.password_env) if variable]
    login = list(map(secret, variables))
    is_sent = False
    try:
        with _connect(email) as server:
            if login:
                server.login(*login)
            server.send_message(message, email.sender, list(email.recipients))
            is_sent = True
    except smtplib.SMTPAuthenticationError:
        raise login_refused(variables) from None
    except UnicodeError:
        raise Failure("the mail server's name and login must be ASCII") from None
    except OSError as error:
        if not is_sent:  # a failed goodbye is no reason to send it again
            raise Failure(f"the mail server failed: {scrubbed(str(error), login)[:200]}") from None


def _connect(email: Email) -> smtplib.SMTP:
    """Connect to the mail server and check its certificate. A server that offers no TLS is refused."""
    tls = email.tls or ("implicit" if email.port == _IMPLICIT_TLS_PORT else "starttls")
    context = ssl.create_default_context(cafile=email.ca_file)
    if tls == "implicit":
        return smtplib.SMTP_SSL(email.host, email.port, timeout=_TIMEOUT_S, context=context)
    server = smtplib.SMTP(email.host, email.port, timeout=_TIMEOUT_S)
    try:
        if tls == "starttls":
            server.starttls(context=context)
    except OSError:
        server.close()
        raise
    return server
