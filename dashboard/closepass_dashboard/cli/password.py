"""The `closepass password` command."""

import sys
from getpass import getpass

from closepass_dashboard.cli.console import UsageError
from closepass_dashboard.serving.logins import hashed


def password() -> None:
    """Ask for a password, or read it from standard input, and print its hash for a login file."""
    typed = getpass() if sys.stdin.isatty() else sys.stdin.readline().rstrip("\r\n")
    if not typed:
        raise UsageError("The password is empty.")
    print(hashed(typed))
