"""The `closepass` command. Each command is imported only when it runs."""

import atexit
import gc
import os
import sys
from collections.abc import Sequence

from cyclopts import App, CycloptsError

from closepass.batch import WorkersLost
from closepass.common.errors import InputError, Unavailable
from closepass_dashboard.cli.console import (
    REJECTED,
    WRONG_USAGE,
    UsageError,
    announce_compiling,
    configure_output_encoding,
    warn,
)

_COMMANDS = {
    "serve": ("serve:serve", "Open the dashboard on files, folders or the samples."),
    "assess": ("assess:assess", "Assess every event, worst first."),
    "report": ("report:report", "Write a self-contained HTML briefing."),
    "maneuver": ("maneuver:maneuver", "Plan a burn, and write it as an OPM or an ephemeris."),
    "fetch": ("fetch:fetch", "Fetch new messages from the providers, once."),
    "workspace": ("workspace:app", "Back up, withdraw, restore or prune what a workspace holds."),
    "trend": ("trend:app", "Fit or backtest the Pc forecasts on an archive."),
    "realism": ("realism:app", "Fit a covariance realism profile."),
    "password": ("password:password", "Hash a password for a login file."),
    "robust": ("robust:robust", "Bound Pc for a tracking scenario."),
}
_INTERRUPTED = 130


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command, and return its exit status. Without `arguments`, those of the process are used."""
    if arguments is None and sys.argv[1:2] == ["assess"]:
        # The messages stay in memory to the end, so frequent garbage collection would only waste time.
        gc.set_threshold(200_000)
        atexit.register(gc.freeze)
    configure_output_encoding()
    app = App(name="closepass", help="Conjunction assessment for satellite operators.")
    for name, (target, summary) in _COMMANDS.items():
        app.command(f"{__name__}.{target}", name=name, help=summary)
    try:
        with announce_compiling():
            return app(arguments, exit_on_error=False, result_action="return_value") or 0
    except CycloptsError:
        return WRONG_USAGE
    except UsageError as error:
        warn(str(error))
        return WRONG_USAGE
    except (InputError, Unavailable, WorkersLost) as error:
        warn(str(error))
        return REJECTED
    except BrokenPipeError:
        # The reader has gone, as `head` does. Python would complain again when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except OSError as error:
        warn(f"{error.filename}: {error.strerror}" if error.filename else str(error))
        return REJECTED
    except KeyboardInterrupt:
        return _INTERRUPTED
