from statistics import fmean

import pytest

from app.course.grading import items_of
from app.experiments.marking import Marker
from app.experiments.window.lesson import ITEMS as WINDOW_ITEMS
from app.experiments.worksheet import SLIPS, worked
from tests.support import classes
from tests.support.classes import SEEDS, Sitting, attempt_at, givens_of, marked
from tests.support.journeys import FIRST_FOUR
from tests.support.students import Student
from tests.support.tex import evaluate


def wrong(verdicts):
    return {key: verdict.slip for key, verdict in verdicts.items() if not verdict.correct}


@pytest.mark.parametrize("slug", FIRST_FOUR)
def test_a_class_of_seventy_two(slug):
    """One test, so that one worker builds the rigs. The validation page has a class of two hundred."""
    seeds = SEEDS[:72]
    assert all(run.steady for seed in seeds for run in attempt_at(slug, seed).work.runs)
    assert [wrong(verdicts) for verdicts in classes.careful(slug, seeds)] == [{}] * len(seeds)

    dry_run = Student()
    dry_run.solve(slug, givens_of(slug, 0))
    for key, code in dry_run.could_slip:
        for seed in seeds[:12]:
            answers = Student(slip=(key, code)).solve(slug, givens_of(slug, seed))
            assert wrong(marked(slug, seed, answers)) == {key: code}, seed

    assert fmean(classes.guessing(slug, SEEDS[:40])) < 0.06
    copied = classes.copying(slug, seeds)
    assert fmean(copied) < 40
    assert sum(score >= 50 for score in copied) <= 0.15 * len(seeds)  # two rigs are sometimes alike by chance


@pytest.mark.parametrize("slug", FIRST_FOUR)
@pytest.mark.parametrize("number", [0, 1])
def test_typing_0_or_1_throughout_earns_nothing_by_being_carried(slug, number):
    for seed in range(10):
        items = items_of(attempt_at(slug, seed))
        verdicts = marked(slug, seed, {item.key: number for item in items})
        assert not any(verdict.carried for verdict in verdicts.values())
        assert sum(verdicts[item.key].correct for item in items if not item.options) <= 1  # a true value may be 0 or 1


@pytest.mark.parametrize("slug", FIRST_FOUR)
@pytest.mark.parametrize("count", [1, 2, 3])
def test_up_to_three_slips_of_any_size_cost_their_own_marks_and_no_other(slug, count):
    others = [one for lost in classes.slipping(slug, count, range(4)) for one in lost]
    # A slip can land on exactly 0 or 1, which the page says are not carried. Even that costs no try.
    assert [one for one in others if one.counted or not {0, 1} & {one.value, *one.basis.values()}] == []


@pytest.mark.parametrize("slug", FIRST_FOUR)
def test_air_from_a_textbook_s_nearest_row_is_accepted_or_asked_about_at_no_cost(slug):
    students = classes.with_textbooks(slug, range(15))
    assert not any(one.counted for asked in students for one in asked)
    assert sum(map(bool, students)) <= 0.25 * len(students)


@pytest.mark.parametrize("slug", FIRST_FOUR)
def test_a_gamer_keeps_no_mark_that_their_final_answers_would_not_earn(slug):
    assert not any(classes.gaming(slug, [0]))


@pytest.mark.parametrize(
    ("slug", "factors", "lost"),
    [
        ("sphere", {"Gr": 1.7}, {"Gr": None}),
        ("sphere", {"Gr": 100, "Ra": 1.2}, {"Gr": "power_of_ten", "Ra": None}),
        ("sphere", {"Re": 37}, {"Re": None}),
        ("vertical-cylinder", {"Q": 1.2, "A": 0.9, "dT": 1.1}, {"Q": None, "A": None, "dT": None}),
        # Each of these makes a later, right answer look like a slip that has a name.
        ("sphere", {"Nu": 2}, {"Nu": None}),
        ("sphere", {"Gr": 1 / 0.704}, {"Gr": None}),
    ],
)
def test_a_slip_is_named_only_on_its_own_item(slug, factors, lost):
    assert wrong(marked(slug, 1, Student(factors=factors).solve(slug, givens_of(slug, 1)))) == lost


def test_the_diameter_squared_for_cubed_costs_one_mark():
    givens = givens_of("sphere", 2)
    answers = Student(factors={"Gr": 1 / givens["D"]}).solve("sphere", givens)
    assert Sitting("sphere", 2).in_order(answers).lost == {"Gr"}


def test_temperatures_have_an_absolute_tolerance():
    answers = Student(float).solve("sphere", givens_of("sphere", 1))
    assert [marked("sphere", 1, answers | {"Ts": answers["Ts"] + off}, 0.1)["Ts"].correct for off in (0.25, 0.6)] == [
        True,
        False,
    ]


def test_the_truncated_values_of_class_notes_are_accepted():
    textbook = {
        "H": 1.2,
        "W": 1,
        "q": 46.85,
        "Ti": 20,
        "T1": 15.315,
        "T2": 14.955,
        "T3": -8.469,
        "T4": -8.829,
        "To": -10,
    }
    textbook |= {"t": 0.006, "L": 0.013, "kg": 0.78, "k": 0.026}
    givens = [
        one.model_copy(update={"value": textbook.get(one.key, one.value)})
        for one in attempt_at("window", 0).work.sheet.givens
    ]
    notes = {"Rin": 0.083, "Rpane": 0.006, "Rout": 0.020, "Rstill": 0.416, "Rb": 0.532, "Qb": 56.39, "Tb": 15.3}
    marker = Marker(givens, WINDOW_ITEMS, 0.01)
    assert all(marker.mark(item, notes[item.key], {}).correct for item in WINDOW_ITEMS if item.key in notes)


@pytest.mark.parametrize("slug", FIRST_FOUR)
def test_each_worked_solution_is_true_arithmetic_and_each_slip_has_words(slug):
    attempt = attempt_at(slug, 3)
    for step in worked(attempt.work.sheet.givens, items_of(attempt)).values():
        assert evaluate(step["substituted"]) == pytest.approx(
            step["value"], rel=0.01, abs=2e-3 * (step["unit"] == "W")
        ), step
    assert {slip.code for item in items_of(attempt) for slip in item.slips} <= set(SLIPS)
