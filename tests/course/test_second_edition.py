"""Marks for what an experimenter does."""

from collections import Counter
from statistics import fmean

import pytest

from app.course import worksheets
from app.course.grading import items_of
from app.experiments.catalogue import EXPERIMENTS
from app.experiments.worksheet import solved
from tests.support import classes
from tests.support.classes import Sitting, attempt_at, experimenting, givens_of
from tests.support.experimenters import Experimenter
from tests.support.journeys import Journey

TUBE, SLAB = "vertical-cylinder", "composite-slab"
SEEDS = range(40)


@pytest.mark.parametrize("slug", EXPERIMENTS)
def test_careful_students_get_everything_copiers_do_not_and_no_choice_is_always_right(slug):
    sittings = [experimenting(slug, seed) for seed in SEEDS]
    assert {one.attempt.score for one in sittings} == {90}
    assert fmean(experimenting(slug, seed, SEEDS[seed - 1]).attempt.score + 10 for seed in SEEDS) < 40
    right = Counter(
        (item.key, solved(one.attempt.work.sheet.givens, items_of(one.attempt))[item.key])
        for one in sittings
        for item in one.items.values()
        if item.options
    )
    assert max(right.values()) <= 0.8 * len(SEEDS), right


@pytest.mark.parametrize("method", classes.WRONG_METHODS)
def test_a_wrong_method_fails(method):
    assert classes.passing(*classes.WRONG_METHODS[method], SEEDS) <= 0.1 * len(SEEDS)


@pytest.mark.parametrize("slug", EXPERIMENTS)
def test_a_slip_costs_only_its_own_mark(slug):
    for key in [item.key for item in items_of(attempt_at(slug, 1, 2)) if not (item.options or item.plot)]:
        assert experimenting(slug, 1, factors={key: 1.7}).lost == {key}


@pytest.mark.parametrize("slug", EXPERIMENTS)
def test_from_the_bench_to_the_report(client, slug):
    journey = Journey.practice(client, slug, edition=2)
    journey.post("/prediction", option=0)
    report = journey.finish().get("/report")
    assert (report["score"], report["prediction"]["chosen"], report["prediction"]["outcome"] is None) == (100, 0, False)
    assert journey.send("/prediction", option=1).status_code == 409
    assert all(
        client.get(f"/attempts/{journey.id}/{step}").is_success for step in ("theory", "bench", "worksheet", "report")
    )


def test_the_api_gives_the_first_edition_unless_asked_and_the_pages_the_latest(client):
    assert Journey.practice(client).get()["edition"] == 1
    assert (
        client.post("/api/v1/attempts", json={"experiment": "sphere", "edition": 3}).json()["errors"][0]["field"]
        == "edition"
    )
    assert "Predict first" in client.get(f"/experiments/{TUBE}/bench").text
    run = {"schedule": [{"time_s": 0, "voltage_v": 75}], "times_s": [1e5]}
    replies = [
        client.post(f"/api/v1/experiments/{TUBE}/simulate", json=run | more).json() for more in ({}, {"edition": 2})
    ]
    assert [reply["h_is"] for reply in replies] == ["correlated", "computed"]
    in_water = run | {"schedule": [{"time_s": 0, "voltage_v": 20}], "settings": {"fluid": "water"}}
    assert (
        client.post("/api/v1/experiments/sphere/simulate", json=in_water).json()["errors"][0]["field"]
        == "settings.fluid"
    )


def test_a_hasty_student_is_warned_can_start_again_and_otherwise_loses_the_marks(client):
    journey = Journey.practice(client, TUBE, edition=2)
    journey.post("/controls", time_s=0, controls={"on": True})
    for time_s in (120, 200, 330):
        journey.post("/runs", time_s=time_s)
    assert "you would lose the mark" in client.get(f"/attempts/{journey.id}/worksheet").text
    hasty = journey.post("/worksheet")
    assert [one["met"] for one in hasty["technique"]] == [False, hasty["technique"][1]["met"]]
    assert "poor_technique" in {one["code"] for one in hasty["warnings"]}
    assert [one["met"] for one in journey.take_readings().post("/worksheet")["technique"]] == [True, True]


def test_a_line_through_one_s_own_misplaced_point_costs_nothing_more():
    answers = Experimenter().solve(SLAB, givens_of(SLAB, 0, 2))
    points = [*answers["profile"][:3], [answers["profile"][3][0], answers["profile"][3][1] + 10]]
    gradient = 1e3 * (points[2][1] - points[3][1]) / (points[3][0] - points[2][0])
    sitting = Sitting(SLAB, 0, edition=2).answer(profile=points, line=points[2:], G=gradient)
    assert [(one.correct, one.carried) for one in sitting.verdicts.values()] == [
        (False, False),
        (True, True),
        (True, True),
    ]
    assert sitting.answer(profile=answers["profile"]).lost == {"line", "G"}


@pytest.mark.parametrize(
    "drawn", ["1 | 2", "1 | 2; 1 | 3", "1 | 2; x | 3", "0 | 2; 5 | 3", "1; 2", 5.0, "1e308|1;1e308|9"]
)
def test_a_drawing_that_cannot_be_read_costs_no_try(drawn):
    sitting = Sitting(TUBE, 0, edition=2)
    with pytest.raises(Exception, match="has not cost you a try"):
        worksheets.answer_item(sitting.attempt, "line", worksheets.Answer(answer=drawn))
    assert sitting.tries == {}


def test_a_run_in_water_that_is_too_cool_to_use_says_so_when_it_is_recorded(client):
    journey = Journey.practice(client, "sphere", edition=2)
    journey.post("/specimen", specimen={"fluid": "water"})
    journey.post("/controls", time_s=0, controls={"on": True, "voltage_v": 2})
    (warning,) = journey.post("/runs", time_s=9000)["warnings"]
    assert "within 2 K of the water" in warning["message"]
    journey.post("/controls", time_s=9000, controls={"voltage_v": 20})
    assert journey.post("/runs", time_s=18_000)["warnings"] == []


def test_a_tick_that_rests_on_a_textbook_s_coarse_row_says_so(client):
    journey = Journey.practice(client, "sphere", edition=2).take_readings()
    v = {one["key"]: one["value"] for one in journey.post("/worksheet")["givens"]}
    kelvin = (v["Ts"] + v["Ta"]) / 2 + 273.15
    rayleigh = 9.81 * (v["Ts"] - v["Ta"]) / kelvin * v["D"] ** 3 / 15.89e-6**2 * 0.707  # Incropera, at 300 K
    assert "Right, if you used air from the 300 K row" in journey.answer("Ra", rayleigh)["tries"][0]["feedback"]
