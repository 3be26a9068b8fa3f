import pytest

from closepass import InputError, Thresholds
from closepass.realism import Profiles
from closepass.workspace import Inbox, Workspace
from closepass_dashboard import SAMPLES
from closepass_dashboard.state import State
from tests.samples import as_real, sample_event, write_as_real


def opened(inbox, story):
    state = State(inbox)
    state.choose(sample_event(story).id)
    return state


def test_thresholds_are_shared_and_kept_and_the_radius_belongs_to_one_tab(tmp_path):
    with Workspace(tmp_path) as workspace:
        inbox = Inbox(SAMPLES / "diluted", workspace=workspace)
        first, second = opened(inbox, "diluted"), opened(inbox, "diluted")
        first.change(thresholds=Thresholds(red=1e-7), hbr_m=50.0)
        assert (first.assessment.level, second.assessment.level) == ("red", "red")
        assert first.assessment.latest.hbr_m == 50 != second.assessment.latest.hbr_m
    with Workspace(tmp_path) as workspace:
        assert State(Inbox(workspace=workspace)).settings.thresholds.red == 1e-7


def test_a_refused_setting_changes_nothing():
    state = opened(Inbox(SAMPLES / "diluted"), "diluted")
    before = state.assessment
    with pytest.raises(InputError):
        state.change(hbr_m=-1.0)
    assert state.assessment is before


def test_a_new_update_is_followed_unless_an_earlier_one_is_being_replayed():
    inbox, texts = Inbox(), as_real("stays-red")
    for index, text in enumerate(texts[:2]):
        inbox.add(f"{index}.cdm", text.encode())
    following, replaying = State(inbox), State(inbox)
    following.choose(inbox.catalog.events[0].id)
    replaying.choose(inbox.catalog.events[0].id, step=0)
    inbox.add("2.cdm", texts[2].encode())
    assert (len(following.assessment.updates), len(replaying.assessment.updates)) == (3, 1)


def test_the_samples_profile_reaches_samples_alone(tmp_path, sample_data):
    assert opened(Inbox(SAMPLES / "reclassified"), "reclassified").assessment.realism.level == "yellow"
    with Workspace(tmp_path / "desk") as workspace:
        real = opened(
            Inbox(write_as_real(tmp_path / "in", "reclassified"), workspace=workspace), "reclassified"
        )
        real.change(realism=Profiles.load(sample_data / "profile.json"))
        assert not real.assessment.realism.measured
        assert workspace.model_checksums() == {}
