import hashlib
import html

import closepass
from closepass.desk import Desk, requests
from closepass.results.wording import pc_text
from closepass.workspace import Workspace
from closepass_dashboard import SAMPLES
from closepass_dashboard.cli import main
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
