"""A stopped clock, so that a stored file can be opened at the time when it was written.

Alerts expire and events pass, so without it the stored files would mean less with each day.
`python -m tests.released.stopped_clock TIME ARGUMENT...` runs `closepass ARGUMENT...` at that time.
Each line of its standard input then sets the clock to a new time.
"""

import ctypes
import gc
import sys
import threading
from contextlib import contextmanager
from datetime import datetime
from types import SimpleNamespace


@contextmanager
def clock_stopped_at(moment):
    """Make `datetime.now` return `moment` in every module. Set `.now` of the yielded object to move it."""
    clock, real_now = SimpleNamespace(now=moment), vars(datetime)["now"]

    def now(_, tz=None):
        return clock.now.astimezone(tz) if tz else clock.now.astimezone().replace(tzinfo=None)

    _replace_now(classmethod(now))
    try:
        yield clock
    finally:
        _replace_now(real_now)


def _replace_now(method):
    # A built-in type refuses `setattr`. A subclass in its place would not do, as msgspec needs the real type.
    (attributes,) = gc.get_referents(vars(datetime))
    attributes["now"] = method
    ctypes.pythonapi.PyType_Modified(ctypes.py_object(datetime))


def _follow_standard_input(clock):
    for line in sys.stdin:
        clock.now = datetime.fromisoformat(line.strip())


if __name__ == "__main__":
    from closepass_dashboard.cli import main

    with clock_stopped_at(datetime.fromisoformat(sys.argv[1])) as stopped:
        threading.Thread(target=_follow_standard_input, args=(stopped,), daemon=True).start()
        sys.exit(main(sys.argv[2:]))
