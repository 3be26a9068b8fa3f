import math
from contextlib import suppress

import numpy as np
import pytest
from scipy.special import ndtri

from closepass.common.errors import Unavailable
from closepass.fleet import hard_body
from closepass.messages import load
from closepass.probability import collision_risk
from closepass.significance import miss_significance
from tests.significance.simulated import error_rates, geometries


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
            assert (
                risk.pc
                <= result.p_root
                <= result.p_exact
                <= math.exp(-0.5 * max(-ndtri(result.p_root), 0) ** 2)
            )
            assert result.miss_low_m <= result.miss_corrected_m <= result.miss_m < result.miss_high_m
    assert tested >= 38


def test_the_exact_test_keeps_its_error_rate_on_real_geometries(reference_data):
    generator, draws = np.random.default_rng(0), 4000
    rates = [error_rates(each, (0.05,), draws, generator) for each in geometries(reference_data)]
    assert np.max(rates) < 0.05 + 4 * math.sqrt(0.05 / draws)
    assert np.mean(np.max(rates, axis=(1, 3)), axis=0) == pytest.approx([0.05, 0.05], abs=0.005)
