"""What programs can rely on, read off the running product.

`python -m tests.released.surface` prints it. `surface_64ce05d.json` is that output at the release,
with the flag codes of its source.
"""

import contextlib
import csv
import dataclasses
import inspect
import io
import json
import re
from functools import cache

import closepass
import closepass_dashboard
from closepass_dashboard.cli import main
from tests.conftest import ROOT

SAMPLES = ROOT / "sample_data"
COMMANDS = ("serve", "assess", "report", "trend fit", "trend backtest", "realism fit", "robust")
_PRINT_JSON = {
    "assess": [SAMPLES / "messages", "--realism", SAMPLES / "profile.json"],
    "robust": [ROOT / "tests" / "robust" / "version_1" / "scenario.toml", "--history"],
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


def python_names():
    found = {}
    for package in (closepass, closepass_dashboard):
        for name in package.__all__:
            value, path = getattr(package, name), f"{package.__name__}.{name}"
            is_enum = hasattr(value, "__members__")  # its arguments depend on the version of Python
            found[path] = arguments_of(value) if callable(value) and not is_enum else None
            if inspect.isclass(value):
                found |= {f"{path}.{member}": each for member, each in members_of(value).items()}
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
def json_keys():
    return {
        command: sorted(key_paths(json.loads(printed(command, *arguments, "--format", "json"))))
        for command, arguments in _PRINT_JSON.items()
    }


def columns():
    catalog = closepass.load(SAMPLES / "messages" / "rises-late")
    table = printed("assess", SAMPLES / "messages" / "rises-late", "--format", "csv")
    return {
        "assess --format csv": next(csv.reader(io.StringIO(table))),
        "Catalog.to_frame": list(catalog.to_frame()),
        "Event.to_frame": list(catalog.events[0].to_frame()),
        "Assessment.to_frame": list(closepass.assess(catalog.events[0]).to_frame()),
    }


if __name__ == "__main__":
    options = {command: options_of(command) for command in COMMANDS}
    print(
        json.dumps({"python": python_names(), "options": options, "json": json_keys(), "columns": columns()})
    )
