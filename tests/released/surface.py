"""What programs can rely on, read off the running product.

`python -m tests.released.surface` prints it. Each release has a folder, named after its commit, in which
`surface.json` is that output.
"""

import contextlib
import csv
import dataclasses
import inspect
import io
import json
import re
import tempfile
from functools import cache
from pathlib import Path

import closepass
import closepass.ephemerides
import closepass_dashboard
from closepass_dashboard.cli import main
from tests.conftest import ROOT
from tests.released import internals

SAMPLES = ROOT / "sample_data"
STORED = Path(__file__).with_name("ed6024c")
COMMANDS = (
    *("serve", "assess", "report", "maneuver", "fetch", "password", "robust"),
    *("trend fit", "trend backtest", "realism fit", "realism typical"),
    *("workspace backup", "workspace withdraw", "workspace restore", "workspace prune"),
)
# The arguments with which each command prints JSON. They are chosen so that few values are null.
_PRINT_JSON = {
    "assess": [
        *(SAMPLES / "messages", STORED / "unread", "--realism", SAMPLES / "profile.json"),
        *("--fleet", SAMPLES / "fleet.toml"),
    ],
    "robust": [ROOT / "tests" / "robust" / "version_1" / "scenario.toml", "--history"],
    "maneuver": [SAMPLES / "messages" / "stays-red", "--realism", "typical"],
    "trend backtest": [SAMPLES / "messages"],
    "realism fit": [SAMPLES / "residuals.csv", "--components", "2", "--output", "profile.json"],
}


def printed(*arguments):
    output = io.StringIO()
    with contextlib.redirect_stdout(output):
        main(list(map(str, arguments)))
    return output.getvalue()


def arguments_of(function):
    """[name, kind, required] of each argument."""
    try:
        parameters = inspect.signature(function).parameters.values()
    except ValueError:
        return []
    return [
        [each.name, each.kind.name, each.default is each.empty and not each.kind.name.startswith("VAR")]
        for each in parameters
    ]


def members_of(kind):
    """Each public member that Closepass defines, with its arguments if it is a method."""
    ours = [base for base in kind.__mro__ if base.__module__.startswith("closepass")]
    names = {name for base in ours for name in vars(base) if not name.startswith("_")} - {"name"}
    fields = [field.name for field in dataclasses.fields(kind)] if dataclasses.is_dataclass(kind) else []
    members = {name: getattr(kind, name) for name in sorted(names)} | dict.fromkeys(fields)
    return {
        name: arguments_of(each) if inspect.isroutine(each) and callable(each) else None
        for name, each in members.items()
    }


@cache
def python_names():
    found = {}
    for package in (closepass, closepass_dashboard):
        for name in package.__all__:
            value, path = getattr(package, name), f"{package.__name__}.{name}"
            is_enum = hasattr(value, "__members__")  # its arguments depend on the version of Python
            found[path] = arguments_of(value) if callable(value) and not is_enum else None
            if inspect.isclass(value):
                found |= {f"{path}.{member}": each for member, each in members_of(value).items()}
    for name in ("read_oem", "oem_text"):
        found[f"closepass.ephemerides.{name}"] = arguments_of(getattr(closepass.ephemerides, name))
    ephemeris = closepass.ephemerides.read_oem(ROOT / "tests" / "ephemerides" / "version_2.oem")
    for name in ("states_at", "covariances_at"):
        found[f"closepass.ephemerides.read_oem().{name}"] = arguments_of(getattr(ephemeris, name))
    return found


def options_of(command):
    return sorted(set(re.findall(r"(?<![\w-])--?[a-z][a-z-]*", printed(*command.split(), "--help"))))


def key_paths(value, path=""):
    if isinstance(value, list):
        return {each for item in value for each in key_paths(item, f"{path}[]")}
    if not isinstance(value, dict) or path.endswith("explanations"):
        return {path}
    return {path} | {each for key, item in value.items() for each in key_paths(item, f"{path}.{key}")}


@cache
def json_keys(command):
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        output = printed(*command.split(), *_PRINT_JSON[command], "--format", "json")
    return sorted(key_paths(json.loads(output)))


@cache
def columns():
    catalog = closepass.load(SAMPLES / "messages" / "rises-late")
    table = printed("assess", SAMPLES / "messages" / "rises-late", "--format", "csv")
    return {
        "assess --format csv": next(csv.reader(io.StringIO(table))),
        "Catalog.to_frame": list(catalog.to_frame()),
        "Event.to_frame": list(catalog.events[0].to_frame()),
        "Assessment.to_frame": list(closepass.assess(catalog.events[0]).to_frame()),
        "Plan.to_frame": list(closepass.plan_maneuver(catalog).to_frame()),
        "the page's export": internals.exported_columns(),
    }


if __name__ == "__main__":
    surface = {
        "python": python_names(),
        "options": {command: options_of(command) for command in COMMANDS},
        "json": {command: json_keys(command) for command in _PRINT_JSON},
        "columns": columns(),
        "flags": internals.flag_codes(),
        "views": internals.view_names(),
    }
    print(json.dumps(surface))
