import io
import json
import socket
from types import SimpleNamespace
from unittest.mock import Mock
from urllib.parse import urlsplit

import bcrypt
import pytest
from bokeh.server.util import check_allowlist, create_hosts_allowlist

from closepass import InputError
from closepass.desk import Desk
from closepass.desk.network import is_loopback
from closepass.workspace import Workspace
from closepass_dashboard.cli import main
from closepass_dashboard.serving.addresses import PlainHosts, allowed_origins
from closepass_dashboard.serving.logins import Logins, hashed
from tests.dashboard.desk import page_of

SALT = bcrypt.gensalt(4)


@pytest.mark.parametrize("address", ["127.0.0.1", "127.0.0.2", "::1", "localhost"])
def test_loopback_addresses(address):
    assert is_loopback(address)


@pytest.mark.parametrize("address", ["0.0.0.0", "::", "", "localhost.example"])
def test_any_other_address_is_refused_without_a_login(address, capsys):
    assert main(["serve", "--address", address]) == 2
    assert "--basic-auth" in capsys.readouterr().err


@pytest.mark.parametrize("name", ["absent.json", "absent.txt", "./absent", "{}/moved/logins"])
def test_a_mistyped_password_file_does_not_become_the_password(name, capsys, tmp_path):
    assert main(["serve", "--basic-auth", name.format(tmp_path)]) == 2
    assert name.format(tmp_path) in capsys.readouterr().err


def test_a_taken_port_is_reported_before_anything_loads(capsys, tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        assert main(["serve", "--port", str(port), "--workspace", str(tmp_path / "desk")]) == 1
    assert "--port" in capsys.readouterr().err
    assert not (tmp_path / "desk").exists()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_a_login_file_is_read_once_in_any_ordinary_encoding(encoding, tmp_path):
    passwords = {"zoë": "première clé", "ana": hashed("second"), "bo": bcrypt.hashpw(b"third", SALT).decode()}
    (path := tmp_path / "logins").write_text(json.dumps(passwords, ensure_ascii=False), encoding=encoding)
    logins = Logins.of(str(path))
    path.unlink()
    right = [("zoë", "première clé"), ("ana", "second"), ("bo", "third")]
    wrong = [("zoë", str(path)), ("ana", passwords["ana"]), ("bo", "x" * 99), ("", ""), ("eve", "second")]
    assert [logins.accepts(*each) for each in right + wrong] == [True] * 3 + [False] * 5
    with pytest.raises(InputError, match="its name would become the password"):
        Logins.of(str(path))


@pytest.mark.parametrize("text", ["hunter2", "{}", '{"a": ""}', '{"a": "$6$salt$hunter2"}', '["hunter2"]'])
def test_a_bad_login_file_is_refused_without_quoting_it(text, tmp_path, capsys):
    (path := tmp_path / "logins.json").write_text(text)
    assert main(["serve", "--basic-auth", str(path)]) == 2
    said = capsys.readouterr().err
    assert ("logins.json" in said, "hunter2" in said) == (True, False)


def test_a_hash_from_the_command_is_one_password_for_everybody(monkeypatch, capsys):
    monkeypatch.setattr("sys.stdin", io.StringIO("open sesame\n"))
    assert main(["password"]) == 0
    logins = Logins.of(capsys.readouterr().out.strip())
    assert (logins.accepts("anyone", "open sesame"), logins.accepts("anyone", "open")) == (True, False)


@pytest.mark.parametrize(
    ("given", "origin", "is_allowed"),
    [
        ("Desk.example.org:443", "https://desk.example.org", True),
        ("desk.example.org", "https://desk.example.org", True),
        ("https://desk.example.org/", "http://desk.example.org", False),
        ("desk.example.org:443", "https://desk.example.org:8443", False),
        ("desk.example.org:443", "https://other.example.org", False),
        ("desk.example.org:443", "http://[::1]:5006", True),
        ("desk.example.org:443", "http://[::2]:5006", False),
    ],
)
def test_origins_as_browsers_send_them(given, origin, is_allowed):
    request = SimpleNamespace(host="[::1]:5006", headers={"Origin": origin})
    PlainHosts(request)
    allowed = create_hosts_allowlist(allowed_origins("::1", 5006, [given]), 5006)
    assert check_allowlist(urlsplit(request.headers["Origin"]).netloc, allowed) is is_allowed
    assert request.host.count(":") == 1


@pytest.mark.parametrize("option", ["--fleet", "--sizes", "--desk"])
def test_a_bad_file_stops_the_server_before_it_changes_anything(option, tmp_path, capsys):
    (bad := tmp_path / "bad.txt").write_text("version = 1\nradius = 2\n")
    assert main(["serve", option, str(bad), "--workspace", str(tmp_path / "desk")]) == 1
    assert "bad.txt" in capsys.readouterr().err
    assert not (tmp_path / "desk").exists()


def test_a_restart_with_the_same_fleet_file_keeps_what_was_edited_in_the_page(tmp_path, monkeypatch):
    def serve_once():
        """Run the command without a server, and return the fleet's radii."""
        assert main(["serve", "--port=0", f"--fleet={file}", f"--workspace={tmp_path / 'desk'}"]) == 0
        with Workspace(tmp_path / "desk") as workspace:
            satellites = Desk(workspace=workspace).settings.fleet.satellites
        return {key: each.radius_m for key, each in satellites.items()}

    monkeypatch.setattr("closepass_dashboard.serving.server.web_server", Mock())
    monkeypatch.setattr("closepass_dashboard.shell.warm_up.warm_up", Mock())
    (file := tmp_path / "fleet.toml").write_text("version = 1\n[satellites.7]\nradius_m = 2.0\n")
    assert serve_once() == {"7": 2.0}
    with Workspace(tmp_path / "desk") as workspace:
        _, screen = page_of(Desk(workspace=workspace), view="fleet")
        screen.press("77").set("Radius (m)", "3").press("Save")
        screen.press("Add a satellite").set("Catalogue number", "8").set("Radius (m)", "4").press("Save")
    assert serve_once() == {"7": 3.0, "8": 4.0}
    file.write_text("version = 1\n[satellites.7]\nradius_m = 5.0\n")
    assert serve_once() == {"7": 5.0, "8": 4.0}
    with Workspace(tmp_path / "desk") as workspace:
        desk, (last,) = Desk(workspace=workspace), workspace.journal.latest_actions(1)
        desk.apply(desk.undoing(last.number), undoes=last.number)
    assert serve_once() == {"7": 3.0, "8": 4.0}
