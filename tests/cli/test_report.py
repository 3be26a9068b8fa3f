import hashlib
import html
from datetime import timedelta

import pytest

import closepass
from closepass.desk import Desk, requests
from closepass.results.wording import pc_text
from closepass.workspace import Workspace
from closepass_dashboard import SAMPLES
from closepass_dashboard.cli import main
from tests.dashboard.desk import desk_with, file_of
from tests.dashboard.screen import text_of
from tests.desk.mocks import START, cdm
from tests.samples import HOSTILE_NAME, sample_event, write_as_real


def words(path):
    """The report without its scripts."""
    return path.read_text().partition("<script")[0]


def test_a_briefing_has_the_verdict_the_notes_and_the_checksums(tmp_path):
    folder, output = write_as_real(tmp_path / "in", "stays-red", HOSTILE_NAME), tmp_path / "out.html"
    with Workspace(tmp_path / "desk") as workspace:
        desk = Desk(folder, workspace=workspace)
        (event,) = desk.catalog.events
        desk.add_note(event, "Burn <at> dawn")
        desk.apply(requests.set_radius(desk, event.primary, 30.0))
    arguments = [folder, "-o", output, "--event", event.id, "--workspace", tmp_path / "desk"]
    assert main(["report", *map(str, arguments)]) == 0
    text = words(output)
    assert f"Pc {pc_text(closepass.assess(event, object_radii_m={event.primary.id: 30.0}).pc)}" in text
    assert "Burn &lt;at&gt; dawn" in text
    assert html.escape(HOSTILE_NAME) in text
    assert HOSTILE_NAME not in output.read_text()
    assert all(hashlib.sha256(file.read_bytes()).hexdigest() in text for file in folder.iterdir())


def test_without_an_id_all_are_listed_and_the_worst_are_briefed(tmp_path):
    (tmp_path / "empty.cdm").write_text("")
    output = tmp_path / "out.html"
    assert main(["report", str(SAMPLES), str(tmp_path / "empty.cdm"), "-o", str(output), "--worst", "2"]) == 1
    text = words(output)
    assert text.count("<article>") == 2
    assert sample_event("routine").id in text
    assert "empty.cdm" in text


def test_an_unknown_id_is_wrong_usage_and_writes_nothing(tmp_path, capsys):
    assert main(["report", str(SAMPLES), "-o", str(tmp_path / "out.html"), "--event", "nobody"]) == 2
    assert "nobody" in capsys.readouterr().err
    assert list(tmp_path.iterdir()) == []


def written(folder, *records):
    folder.mkdir()
    for name, data in map(file_of, records):
        (folder / name).write_bytes(data)
    return folder


def reported(tmp_path, *arguments):
    """Return the text of a report's table, and that of its sections."""
    assert main(["report", *map(str, arguments), "-o", str(tmp_path / "out.html")]) == 0
    table, _, sections = words(tmp_path / "out.html").partition("<body>")[2].partition("<article>")
    return text_of(table), text_of(sections)


@pytest.mark.parametrize(("hours", "advice"), [(0, "Prepare"), (90, "Act"), (101, "Passed")])
def test_the_table_and_the_sections_are_of_the_time_that_is_given(hours, advice, tmp_path):
    folder = written(tmp_path / "in", cdm("red"), cdm("red", other=90003))
    now = START + timedelta(hours=hours)
    arguments = folder, "--now", f"{now:%FT%T}"
    table, sections = reported(tmp_path, *arguments)
    assert f"as of {now:%F %H:%M}" in table and sections.count(f"as at {now:%F %H:%M}") == 2
    assert table.count(advice) == 2
    assert words(tmp_path / "out.html").count(f'class="advice {advice.lower()}"') == 2
    alone, sections = reported(tmp_path, *arguments, "--worst", 0)
    assert sections == "" and f"as of {now:%F %H:%M}" in alone
    assert alone.partition("Advice")[2] == table.partition("Advice")[2]


def test_an_event_of_a_workspace_needs_no_path(tmp_path):
    with Workspace(tmp_path / "desk") as workspace:
        desk = desk_with(cdm("red"), cdm("yellow", other=90003, name="GAMMA DEB"), workspace=workspace)
        event_id = desk.assess_all()[1].id
    _, section = reported(tmp_path, "--workspace", tmp_path / "desk", "--event", event_id)
    assert "GAMMA DEB" in section and "BETA DEB" not in section
    assert main(["report", "--workspace", str(tmp_path / "mistyped"), "-o", str(tmp_path / "out.html")]) == 1
    assert not (tmp_path / "mistyped").exists()


def test_simulated_events_are_left_out_beside_real_ones(tmp_path, capsys):
    folder = written(tmp_path / "in", cdm("red"), cdm("green", other=90003))
    table, sections = reported(tmp_path, folder, SAMPLES / "stays-red")
    assert "2 events" in table and sample_event("stays-red").secondary.name not in table + sections
    assert "Left out 1 simulated event" in capsys.readouterr().err


@pytest.mark.parametrize("command", ["assess", "report", "maneuver"])
def test_a_command_warns_of_a_green_dated_after_the_clock_and_keeps_the_red(command, tmp_path, capsys):
    folder = written(tmp_path / "in", cdm("red"), cdm("green", hours_old=-5))
    output = tmp_path / "out.html"
    assert main([command, str(folder), *(["-o", str(output)] if command == "report" else [])]) == 0
    out, errors = capsys.readouterr()
    assert "1 message is dated after this machine's clock" in errors
    sign_of_red = {"assess": "RED", "report": 'class="verdict red"', "maneuver": "Burn "}[command]
    assert sign_of_red in (words(output) if command == "report" else out)


def test_the_table_marks_the_colours_that_an_option_has_changed(tmp_path):
    (tmp_path / "in.json").write_bytes(file_of(cdm("red"))[1])
    output, workspace = tmp_path / "out.html", f"--workspace={tmp_path / 'desk'}"
    assert (
        main(["report", str(tmp_path / "in.json"), workspace, "--worst=0", "--hbr=0.1", f"-o={output}"]) == 0
    )
    assert "red in the workspace" in output.read_text()
    assert "hard-body radius of 0.1 m" in output.read_text()
