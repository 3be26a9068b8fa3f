import socket

import pytest

from closepass_dashboard.cli import main
from closepass_dashboard.cli.serve import is_loopback


@pytest.mark.parametrize("address", ["127.0.0.1", "127.0.0.2", "::1", "localhost"])
def test_loopback_addresses(address):
    assert is_loopback(address)


@pytest.mark.parametrize("address", ["0.0.0.0", "::", "", "localhost.example"])
def test_any_other_address_is_refused_without_a_login(address, capsys):
    assert main(["serve", "--address", address]) == 2
    assert "--basic-auth" in capsys.readouterr().err


def test_a_mistyped_password_file_does_not_become_the_password(capsys):
    assert main(["serve", "--basic-auth", "absent.json"]) == 2
    assert "absent.json" in capsys.readouterr().err


def test_a_taken_port_is_reported_before_anything_loads(capsys, tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        assert main(["serve", "--port", str(port), "--workspace", str(tmp_path / "desk")]) == 1
    assert "--port" in capsys.readouterr().err
    assert not (tmp_path / "desk").exists()
