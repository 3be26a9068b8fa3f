"""What each output of Closepass says of a world's events, read as its user would read it."""

import csv
import io
import re
from contextlib import redirect_stderr

from closepass.decision.advice import Action
from closepass.desk.alerts.deciding import queue_alerts
from closepass.desk.desk_file import DeskFile
from closepass.workspace import Status
from closepass_dashboard import briefing
from closepass_dashboard.cli import main
from closepass_dashboard.outputs.event_table import list_csv
from closepass_dashboard.shell.side.rows import list_row

_BY_LABEL = {each.label: each.value for each in Action}
_COLOUR = r"\b(red|unknown|yellow|green)\b"


def verdicts(world):
    """Return, for each output, every event's colour and advice by its id."""
    world.state.step_clock()
    table, sections = _report(world)
    return {
        "engine": {each.id: (each.level, each.advice.action) for each in world.desk.assess_all()},
        "list": {each.id: _of_row(each) for each in world.board.assessments},
        "page": {event.id: _of_page(world.state, event) for event in world.state.catalog.events},
        "export": _of_export(world),
        "report's table": table,
        "report's sections": sections,
    }


def new_alerts(world):
    """Run one round of alerts, and return those that it adds."""
    path = world.folder / "desk.toml"
    path.write_text('version = 1\ndigest_utc = false\n[[alerts]]\nwebhook = "http://127.0.0.1:9/never"')
    known = len(world.store.unsent())
    queue_alerts(DeskFile.load(path), world.store, world.desk, "http://127.0.0.1/")
    return [each.alert for each in world.store.unsent()[known:]]


def _of_row(assessment):
    row = list_row(assessment, Status.OPEN, chosen=False, focusable=False)
    return re.search(_COLOUR, row)[1], _BY_LABEL[re.search(r"<b>(.*?)</b>", row)[1]]


def _of_page(state, event):
    state.choose(event.id)
    shown = state.fresh_assessment
    return _of_section(briefing.verdict(shown) + briefing.advice(shown.advice))


def _of_section(html):
    return re.search(r'class="verdict (\w+)"', html)[1], re.search(r'class="advice (\w+)"', html)[1]


def _of_export(world):
    text = list_csv(world.board.assessments, world.desk.journal, world.board.levels_on_record)
    return {row["id"]: (row["level"], row["advice"]) for row in csv.DictReader(io.StringIO(text))}


def _report(world):
    """Run the command, which opens the workspace as another process would."""
    output = world.folder / "briefing.html"
    with redirect_stderr(io.StringIO()):
        main(
            [
                "report",
                f"--workspace={world.folder / 'workspace'}",
                f"--now={world.time:%FT%T}",
                f"-o={output}",
            ]
        )
    body = output.read_text().partition("<body>")[2].partition("<script")[0]
    overview, *articles = body.split("<article>")
    rows = (re.findall(r"<td[^>]*>(.*?)</td>", row) for row in overview.split("<tr>"))
    table = {cells[-1]: (re.search(_COLOUR, cells[2])[1], _BY_LABEL[cells[0]]) for cells in rows if cells}
    return table, {re.search(r"90001-9000\d-\w+", each)[0]: _of_section(each) for each in articles}
