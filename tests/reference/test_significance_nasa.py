from contextlib import suppress

import pytest

from closepass.errors import Unavailable
from closepass.fleet import hard_body
from closepass.messages import load
from closepass.probability import collision_risk
from closepass.significance import miss_significance


def test_nasas_high_pc_message_is_the_papers_case_c(reference_data):
    (event,) = load(reference_data / "nasa" / "samples" / "OmitronTestCase_Test01_HighPc.cdm").events
    risk = collision_risk(event.latest, hard_body(event.latest))
    result = miss_significance(event.latest, risk, threshold_m=10)
    # The paper rounds its miss and sigmas to four figures.
    assert (result.p_wald, result.p_root, result.p_modified_root) == pytest.approx(
        (0.46939, 0.46937, 0.57594), abs=5e-4
    )


def test_no_real_event_is_cleared_against_its_headline(reference_data):
    tested = 0
    for event in load(reference_data / "nasa" / "conjunctions").events:
        risk = collision_risk(event.latest, hard_body(event.latest))
        with suppress(Unavailable):
            result = miss_significance(event.latest, risk)
            tested += 1
            assert risk.pc <= result.p_root <= result.p_modified_root
            assert result.miss_low_m <= result.miss_corrected_m <= result.miss_m < result.miss_high_m
    assert tested >= 38
