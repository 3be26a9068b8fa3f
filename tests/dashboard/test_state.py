import pytest

from closepass import InputError, Thresholds
from closepass.desk import Desk, requests
from closepass.realism import Profiles
from closepass.workspace import Workspace
from closepass_dashboard import SAMPLES
from closepass_dashboard.desks import samples_desk
from closepass_dashboard.state import State
from tests.samples import as_real, sample_event, write_as_real


def opened(desk, story):
    state = State(desk)
    state.choose(sample_event(story).id)
    return state


def test_thresholds_are_shared_and_kept_and_the_radius_belongs_to_one_tab(tmp_path):
    with Workspace(tmp_path / "desk") as workspace:
        desk = Desk(write_as_real(tmp_path / "in", "diluted"), workspace=workspace)
        first, second = opened(desk, "diluted"), opened(desk, "diluted")
        first.change(hbr_m=50.0)
        first.proposals.propose(desk, requests.set_thresholds(desk, Thresholds(red=1e-7)), pytest.fail)
        first.proposals.confirm()
        assert (first.assessment.level, second.assessment.level) == ("red", "red")
        assert first.assessment.latest.hbr_m == 50 != second.assessment.latest.hbr_m
    with Workspace(tmp_path / "desk") as workspace:
        assert State(Desk(workspace=workspace)).settings.thresholds.red == 1e-7


def test_a_refused_setting_changes_nothing():
    state = opened(samples_desk(SAMPLES / "diluted"), "diluted")
    before = state.assessment
    with pytest.raises(InputError):
        state.change(hbr_m=-1.0)
    assert state.assessment is before


def test_a_new_update_is_followed_unless_an_earlier_one_is_being_replayed():
    desk, texts = Desk(), as_real("stays-red")
    for index, text in enumerate(texts[:2]):
        desk.add(f"{index}.cdm", text.encode())
    following, replaying = State(desk), State(desk)
    following.choose(desk.catalog.events[0].id)
    replaying.choose(desk.catalog.events[0].id, step=0)
    desk.add("2.cdm", texts[2].encode())
    assert (len(following.assessment.updates), len(replaying.assessment.updates)) == (3, 1)


def test_the_samples_profile_reaches_samples_alone(tmp_path, sample_data):
    assert opened(samples_desk(SAMPLES / "reclassified"), "reclassified").assessment.realism.level == "yellow"
    with Workspace(tmp_path / "desk") as workspace:
        real = opened(
            Desk(write_as_real(tmp_path / "in", "reclassified"), workspace=workspace), "reclassified"
        )
        real.change(realism=Profiles.load(sample_data / "profile.json"))
        assert not real.assessment.realism.measured
        assert workspace.model_checksums() == {}
