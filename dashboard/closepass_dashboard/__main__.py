"""`python -m closepass_dashboard` is the `closepass` command."""

from closepass_dashboard.cli import main

if __name__ == "__main__":
    raise SystemExit(main())
