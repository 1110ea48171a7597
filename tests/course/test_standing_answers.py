"""Marks rest on the answers that stand, and a student is told why at every turn."""

import pytest

from app.course import worksheets
from app.course.grading import worksheet_marks
from app.course.work import Try
from tests.support.classes import Sitting, givens_of
from tests.support.journeys import Journey
from tests.support.students import Student, from_book, two_figures

TUBE = "vertical-cylinder"


def answers(slug, rounding=float, **habits):
    return Student(rounding, **habits).solve(slug, givens_of(slug, 1))


def test_a_fourth_slip_holds_what_follows_from_it_at_no_cost_until_it_is_mended():
    slipped = answers("sphere", factors={"Q": 1.3, "A": 1.7, "Tf": 1.6, "Gr": 3.3})
    sitting = Sitting("sphere", 1).in_order(slipped)
    held = sitting.entry("Ra")
    assert (held.state, held.tries_left) == ("open", 3)
    assert held.tries[-1].feedback.startswith("This follows from your Gr; mend that first.")
    sitting.answer(Q=answers("sphere")["Q"])  # which leaves three slips
    assert {sitting.entry(key).state for key in ("Ra", "Nu", "hc")} == {"correct"}


def test_a_held_answer_whose_slip_is_closed_points_to_the_solution():
    slipped = answers("sphere", factors={"Q": 1.3, "A": 1.7, "h2": 9, "Tf": 1.6, "Re": 3.3})
    sitting = Sitting("sphere", 1).answer(**{key: slipped[key] for key in ("Q", "A", "Tf")})
    sitting.answer(Re=7).answer(Re=8).answer(Re=slipped["Re"], Ri=slipped["Ri"])
    assert "Work from the value in its solution." in sitting.entry("Ri").tries[-1].feedback
    assert sitting.answer(Ri=answers("sphere")["Ri"]).entry("Ri").state == "correct"


def test_the_other_run_s_nusselt_number_buys_nothing():
    copied = givens_of(TUBE, 1)["Nu2"]
    sitting = Sitting(TUBE, 1).answer(Nu=copied, n=0, C=copied)
    assert (sitting.tries["Nu"][-1].slip, sitting.lost) == ("other_run", {"Nu", "n", "C"})
    assert sitting.answer(Nu=answers(TUBE)["Nu"]).lost == {"n", "C"}


def test_two_values_of_ra_do_not_earn_both_ends_of_the_window_s_range():
    gap_mm = 1e3 * givens_of("window", 1)["L"]
    sitting = Sitting("window", 1).answer(Ra=5000, low=gap_mm).answer(Ra=12_000, high=gap_mm)
    assert sitting.lost == {"Ra", "low"}
    assert sitting.answer(Ra=answers("window")["Ra"]).lost == {"low", "high"}


def test_mending_a_slip_reopens_what_followed_from_it_with_the_tries_given_back():
    slipped, right = answers("sphere", factors={"Gr": 7.7}), answers("sphere")
    sitting = Sitting("sphere", 1).answer(**{key: slipped[key] for key in ("Gr", "Ra", "Nu")})
    assert "2 marks follow on from this value" in sitting.entry("Gr").caution
    sitting.answer(Gr=right["Gr"], Nu=slipped["Nu"])
    for key in ("Ra", "Nu"):
        entry = sitting.entry(key)
        assert (entry.state, entry.tries_left, entry.solution) == ("open", 3, None)
    assert "a value of Gr that you have changed" in sitting.entry("Ra").tries[-1].feedback
    assert "your Ra, which is out of date; mend that first" in sitting.entry("Nu").tries[-1].feedback
    assert sitting.answer(Ra=right["Ra"], Nu=right["Nu"]).lost == set()


def test_going_back_to_an_earlier_value_costs_nothing_and_brings_its_marks_back():
    slipped = answers("sphere", factors={"Gr": 7.7})
    sitting = Sitting("sphere", 1).answer(Gr=slipped["Gr"], Ra=slipped["Ra"]).answer(Gr=5).answer(Gr=slipped["Gr"])
    assert (sitting.lost, sitting.entry("Gr").tries_left) == ({"Gr"}, 1)


def test_a_mark_from_the_first_release_stands_whatever_is_answered_next():
    sitting = Sitting("sphere", 1)
    sitting.tries["Gr"] = [Try(text="5e6", value=5e6, correct=False, carried=False, slip=None)]
    sitting.tries["Ra"] = [Try(text="3.5e6", value=3.5e6, correct=True, carried=True, slip=None)]
    sitting.answer(Gr=answers("sphere")["Gr"], Nu=answers("sphere", typed={"Ra": 3.5e6})["Nu"])
    assert (worksheet_marks(sitting.attempt), sitting.tries["Nu"][-1].carried) == (3, True)


@pytest.mark.parametrize(
    ("slug", "key", "as_typed", "code"),
    [
        (TUBE, "Ts", lambda value: value + 273.15, "kelvin_for_celsius"),
        (TUBE, "Tf", lambda value: round(value + 273), "kelvin_for_celsius"),
        ("window", "Tb", lambda value: value + 273, "kelvin_for_celsius"),
        (TUBE, "dT", lambda value: value + 273.15, "kelvin_in_difference"),
        (TUBE, "share", lambda value: value / 100, "fraction_for_percent"),
        (TUBE, "Dmin", lambda value: value * 1e3, "other_unit"),
        (TUBE, "A", lambda value: value * 1e4, "other_unit"),
        (TUBE, "A", lambda value: value * 1e6, "mm_for_m"),
        ("composite-slab", "k", lambda value: value * 1e3, "mm_for_m"),
        ("window", "low", lambda value: value / 1e3, "other_unit"),
        ("composite-slab", "drop1", lambda value: value / 1e3, "other_unit"),
    ],
)
def test_the_right_value_in_another_unit_is_asked_about_and_costs_no_try(slug, key, as_typed, code):
    right = answers(slug)[key]
    sitting = Sitting(slug, 1).answer(**{key: as_typed(right)})
    entry = sitting.entry(key)
    assert (entry.tries[-1].slip, entry.tries_left, entry.state) == (code, 3, "open")
    assert sitting.answer(**{key: right}).entry(key).state == "correct"


@pytest.mark.parametrize("slug", ["sphere", TUBE, "composite-slab", "window"])
def test_rounding_each_answer_to_two_figures_costs_no_try(slug):
    asked = 0
    for seed in range(5):
        right = Student(float).solve(slug, givens_of(slug, seed))
        sitting = Sitting(slug, seed, 0.01).in_order({key: two_figures(value) for key, value in right.items()})
        asked += len(sitting.lost)
        assert {(sitting.tries[key][-1].slip, sitting.tries[key][-1].counted) for key in sitting.lost} <= {
            ("two_figures", False)
        }
    assert asked


def test_answers_that_cost_no_try_do_not_pile_up():
    sitting, right = Sitting(TUBE, 1), answers(TUBE)["share"]
    for step in range(20):
        sitting.answer(share=right / 100 + step * 1e-6)
    assert len(sitting.tries["share"]) == 1


def test_the_solution_says_why_a_tick_is_not_its_value():
    def difference(given, key):
        return Sitting("sphere", 1).in_order(given).entry(key).solution.difference

    from_table = Student().solve("sphere", from_book("Incropera", "sphere", givens_of("sphere", 1)))
    assert "row of Incropera’s table" in difference(from_table, "Ra")
    assert difference(answers("sphere", beta_at="Ta"), "Ra") == "Right with β at the temperature of the air."
    assert "1.5 % from the worked value" in difference(answers("sphere", factors={"h": 1.015}), "h")
    assert difference(answers("sphere"), "h") == ""
    slipped = Sitting("sphere", 1).answer(Q=1).answer(Q=2).in_order(answers("sphere", typed={"Q": 55}))
    assert slipped.entry("h").solution.difference == "Right, following on from an earlier slip (your Q = 55)."


def test_an_item_shows_the_student_s_own_inputs_and_never_a_true_one():
    sitting = Sitting("sphere", 1).answer(dT=12.5)
    entry, givens = sitting.entry("Gr"), givens_of("sphere", 1)
    shown = {one.key: one.value for one in entry.inputs}
    assert shown == {"g": 9.81, "beta": None, "dT": 12.5, "D": givens["D"], "nu": givens["nu"]}
    assert r"\nu^2" in entry.formula
    stages = worksheets.worksheet_of(sitting.attempt).stages
    assert [key for stage in stages for key in stage.keys] == list(sitting.items)


def test_a_run_whose_results_were_shown_cannot_become_the_worksheet_s(client):
    journey = Journey.practice(client, TUBE).take_readings()
    assert journey.post("/worksheet", run=2)["usable_runs"] == [2]  # it prints run 1's Ra and Nu
    assert "have been shown the" in journey.send("/worksheet", run=1).json()["detail"]
    volts = journey.get("/bench")["runs"][0]["reading"]["voltage_v"]
    for time_s, setting in ((1e6, round(volts)), (1.5e6, round(volts / 2))):
        journey.post("/controls", time_s=time_s, controls={"voltage_v": setting})
        journey.post("/runs", time_s=time_s + 4e5)
    assert journey.send("/worksheet", run=3).status_code == 409  # the same as run 1
    assert journey.post("/worksheet", run=4)["run"]["number"] == 4
    assert journey.send("/worksheet", run=1).status_code == 409


def test_the_sphere_s_page_does_not_print_its_power(client):
    journey = Journey.practice(client)
    right = journey.start_worksheet(Student(float))
    journey.answer("A", right["A"])
    assert journey.answer("h2", right["h2"])["solution"] is None
    power = next(one["value"] for one in journey.get("/worksheet")["givens"] if one["key"] == "Q2")
    for step in ("worksheet", "report"):
        assert f"{power:g}\u00a0W" not in client.get(f"/attempts/{journey.id}/{step}").text.replace(" W", "\u00a0W")


def test_drafts_are_kept_until_they_are_checked(client):
    journey = Journey.practice(client)
    journey.start_worksheet()
    question = journey.get("/tests/post-test")["questions"][0]["key"]
    drafts = {"Q": "20*<0.25", "regime": "Mixed", f"post-test.{question}": "2"}
    assert client.put(f"{journey.path}/drafts", json={"drafts": drafts}).status_code == 204
    assert 'value="20*&lt;0.25"' in client.get(f"/attempts/{journey.id}/worksheet").text
    assert journey.get("/tests/post-test")["questions"][0]["draft"] == "2"
    assert (journey.get("/worksheet")["items"][0]["tries"], journey.answer("Q", 77)["draft"]) == ([], "")
    assert client.put(f"{journey.path}/drafts", json={"drafts": {"other": "1"}}).status_code == 422


def test_a_sum_and_its_unit_are_echoed_as_they_were_read(client):
    journey = Journey.practice(client)
    journey.start_worksheet()
    assert journey.answer("A", "78.5 cm2")["tries"][0]["read_as"] == "0.00785 m²"
    assert "cm2 m²" not in client.get(f"/attempts/{journey.id}/worksheet").text
    assert journey.answer("beta", "1/250")["tries"][0]["read_as"] == "0.004 1/K"
