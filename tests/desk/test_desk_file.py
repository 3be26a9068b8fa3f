import sqlite3
from contextlib import closing
from datetime import UTC, datetime, timedelta
from pathlib import Path

import pytest

from closepass import InputError
from closepass.desk.desk_file import DeskFile
from closepass.desk.store import DeskStore

HERE = Path(__file__).parent


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_version_1_opens_whole(encoding, tmp_path):
    (path := tmp_path / "desk.toml").write_text((HERE / "version_1.toml").read_text(), encoding=encoding)
    desk = DeskFile.load(path)
    assert [(each.name, each.interval) for each in desk.sources] == [
        ("Space-Track (public)", timedelta(hours=8)),
        ("TraCSS", timedelta(minutes=30)),
    ]
    assert [each.name for each in desk.channels.values()] == [
        "Webhook at 127.0.0.1",
        "Webhook in CHAT_WEBHOOK",
        "E-mail to a@example.org",
        "E-mail to b@example.org",
    ]
    assert desk.last_digest_time(datetime(2031, 3, 2, 6, tzinfo=UTC)) == datetime(
        2031, 3, 1, 6, 30, tzinfo=UTC
    )


def test_a_store_of_version_1_opens_whole(tmp_path):
    with closing(sqlite3.connect(tmp_path / "desk.sqlite")) as database:
        database.executescript((HERE / "version_1.sql").read_text())
    store, moment = DeskStore(tmp_path), datetime(2031, 3, 1, tzinfo=UTC)
    assert store.source(DeskFile.load(HERE / "version_1.toml").sources[0].key).cursor == moment
    assert [(each.alert["text"], each.tries) for each in store.unsent()] == [("New red", 2)]
    assert store.claim_request("account", {timedelta(hours=1): 1}, moment) == timedelta(hours=1)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ('[[sources]]\nkind = "celestrak"', r"sources\[0\].kind"),
        ('[[sources]]\nkind = "space-track"\npassword = "hunter2"', "did you mean password_env"),
        ('[[sources]]\nkind = "space-track"\npassword_env = "hunter2!"', "not its value"),
        ('[[sources]]\nkind = "space-track"\nurl = "http://mirror.invalid"', "must be https"),
        ('[[sources]]\nkind = "space-track"\nurl = "https://me:hunter2@mirror.invalid"', "may hold no login"),
        ('[[sources]]\nkind = "space-track"\nevery_minutes = 5', "three fetches a day"),
        ('[[sources]]\nkind = "tracss"', "needs token_url"),
        ('[[sources]]\nkind = "space-track"\n' * 2, "listed twice"),
        ('[[alerts]]\nwebhook = "file:///hunter2"', "http or https"),
        ("[[alerts]]", "give one of"),
        (
            '[[alerts]]\nemail = {host = "mail.invalid", from = "a@b.c", to = "a@b.c", tls = "none"}',
            "only for",
        ),
        (
            '[[alerts]]\nemail = {host = "mail.invalid", from = "a@b.c", to = "a@b.c\\nBcc: d@e.f"}',
            "plain addr",
        ),
        ("[[sources", "not valid TOML"),
    ],
)
def test_a_bad_file_is_refused_with_the_key_and_no_secret(text, said, desk_file):
    with pytest.raises(InputError, match=rf"desk\.toml: .*{said}") as error:
        DeskFile.load(desk_file(text))
    assert "hunter2" not in str(error.value)
