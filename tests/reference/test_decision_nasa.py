import csv

import pytest

import closepass
from closepass.decision.consequence import breakup
from closepass.decision.tracking_quality import tracking_quality
from closepass.fleet import Sizes


@pytest.fixture(scope="module")
def results(reference_data):
    events = closepass.load(reference_data / "nasa" / "conjunctions").events
    return {event.latest.message_id: closepass.assess(event).to_dict() for event in events}


def rows(reference_data, name):
    with (reference_data / "nasa" / "desk" / name).open() as file:
        return list(csv.DictReader(file))


def test_fit_and_covariance_verdicts_are_nasas(results, reference_data):
    expected = rows(reference_data, "tracking_quality_expected.csv")
    assert len(expected) == 78
    for row in expected:
        found = results[row["id"]]["tracking_quality"]["primary" if row["object"] == "1" else "secondary"]
        sound = min(row[test] for test in ("not_default", "pos_def", "intrack"))
        theirs = {
            "span": row["span"],
            "residuals": row["residuals"],
            "weighted_rms": row["wrms"],
            "covariance": sound,
        }
        assert {test: found[test] for test in theirs} == {
            test: "pass" if passed == "1" else "fail" for test, passed in theirs.items()
        }, row["name"]
        # Of all that NASA's code fails for its force model, only a drag term of 15.7 m²/kg is a true fault.
        assert (found["force_model"] == "fail") == (row["b_range"] == "0"), row["name"]
        assert found["age"] == "not_stated"


def test_what_a_message_leaves_out_does_not_fail(reference_data):
    (event,) = closepass.load(reference_data / "nasa" / "desk" / "tracking_quality.cdm").events
    primary, secondary = (tracking_quality(body, event.latest) for body in (event.primary, event.secondary))
    assert primary[:3] == ("not_stated",) * 3
    assert (secondary.residuals, secondary.weighted_rms, secondary.age) == ("pass",) * 3


def test_fragment_counts_are_nasas(reference_data):
    for row in rows(reference_data, "fragments_expected.csv"):
        shatters, count = breakup(float(row["m1_kg"]), float(row["m2_kg"]), float(row["v_mps"]))
        assert (int(shatters), round(count)) == (int(row["catastrophic"]), int(row["pieces"]))


def test_at_most_half_of_the_hard_cases_carry_a_warning(results):
    assert 0 < sum(bool(result["warnings"]) for result in results.values()) <= len(results) / 2
    assert {result["advice"]["action"] for result in results.values()} >= {"act", "prepare", "watch"}


def test_the_size_table(reference_data):
    sizes = Sizes.load(reference_data / "nasa" / "desk" / "sizes_and_masses.csv")
    stated = [row for row in rows(reference_data, "sizes_and_masses.csv") if row["HBR"] and float(row["HBR"])]
    assert all(sizes.of(row["ObjectID"]).radius_m == float(row["HBR"]) for row in stated)
    assert sizes.of("1").radius_m is None
