import html
import re

import pytest

from app.course.assignments import Editable
from tests.support.journeys import Journey
from tests.support.students import Student

CHOICE = {"text": "Which is larger?", "options": ["Convection", "Radiation"], "right": 1, "marks": 2}


def test_a_wider_tolerance_is_previewed_and_gives_marks_and_a_narrower_takes_none(stored_term):
    term, student = stored_term, stored_term.student()
    answers = student.start_worksheet(Student(float, factors={"Q": 1.043}))
    for key in ("Q", "A", "h"):
        student.answer(key, answers[key])
    student.answer("Ts", 5)
    [effect] = term.teacher.post(f"{term.path}/effects", json={"tolerance": 0.05}).json()["students"]
    assert (effect["before"], effect["after"], student.get()["score"]) == (10, 15, 10)
    page = term.teacher.post(term.page, data={"tolerance": "5"})
    assert ("1 score would rise" in page.text, student.get()["score"]) == (True, 10)
    term.teacher.post(
        term.page, data={"tolerance": "5", "confirmed": re.search('name="confirmed" value="(.*?)"', page.text)[1]}
    )
    assert student.get()["score"] == 15
    term.change(tolerance=0.01, tries=1)
    student.answer("Tf", answers["Tf"])
    assert student.get()["score"] == 20


def test_items_can_be_weighted_or_left_out_and_needed_ones_stay_as_steps(term):
    keys = [item["key"] for item in term.student(2).take_readings().post("/worksheet")["items"]]
    term.change(weights=dict.fromkeys(keys, 0) | {"Q": 1, "h": 3})
    student = term.student()
    answers = student.start_worksheet()
    assert list(answers) == ["Q", "A", "Ts", "dT", "h"]
    assert [student.answer(key, answers[key])["earned"] for key in ("A", "h", "Q")] == [0, 3, 1]
    student.pass_test("post-test")
    assert (student.get()["score"], student.get()["finished"]) == (100, True)


@pytest.mark.parametrize(
    ("slug", "rig"),
    [
        ("vertical-cylinder", {"diameter_m": 0.045, "height_m": 0.45, "finish": "polished"}),
        ("sphere", {"diameter_m": 0.03}),
        ("composite-slab", {"diameter_m": 0.2}),
        ("window", {"height_m": 1.0, "gap_m": 0.012}),
    ],
)
def test_the_department_s_rig_is_everyone_s_and_the_seed_still_varies_the_rest(term, slug, rig):
    made = term.assign(experiment=slug, rig=rig)
    students = [term.student(number, made["id"]).finish() for number in (1, 2)]
    runs = [one.get("/bench")["runs"][0] for one in students]
    assert all(rig.items() <= run["specimen"].items() and run["steady"] for run in runs)
    assert (runs[0]["reading"] != runs[1]["reading"], [one.get()["score"] for one in students]) == (True, [100, 100])


@pytest.mark.parametrize(
    ("terms", "field"),
    [
        ({"rig": {"diameter_m": 5}}, "rig.diameter_m"),
        ({"rig": {"colour": "red"}}, "rig.colour"),
        ({"weights": {"none": 1}}, "weights.none"),
        ({"questions": [CHOICE | {"right": 2}]}, "questions.0"),
        ({"questions": [CHOICE, CHOICE]}, "questions"),
        ({"rubric": []}, "rubric"),
    ],
)
def test_a_bad_design_is_named(term, terms, field):
    assert term.teacher.patch(term.path, json=terms).json()["errors"][0]["field"] == field


def test_the_design_page_saves_what_it_shows(term):
    wanted = {"weights": {"Q": 2}, "rig": {"diameter_m": 0.06}, "questions": [CHOICE, {"text": "Why?\nSay."}]}
    before = term.change(**wanted, instructions="</textarea>", close_aids=True, late_hours=2, conclusion_percent=20)
    posted = posted_by(term)
    assert {name.split(".")[0] for name in posted} - {"shown"} == Editable.model_fields.keys() - {"send_grades"}
    term.teacher.post(term.page, data=posted | {"shown": "none"}).raise_for_status()
    assert term.change() == before


def test_a_choice_of_the_instructor_s_counts_with_the_worksheet_and_a_wrong_key_can_be_mended(term):
    [question] = term.change(questions=[CHOICE])["questions"]
    student = term.student().finish()
    assert (student.get()["score"], student.get()["finished"], student.get("/questions")["questions"][0]["right"]) == (
        91,
        False,
        None,
    )
    assert [student.send(f"/questions/{question['key']}", option=option).status_code for option in (0, 1)] == [200, 409]
    term.change(questions=[question | {"right": 0, "text": "Reworded"}])
    assert (student.get()["score"], student.get()["finished"]) == (100, True)


def test_a_preview_is_this_very_assignment_and_counts_for_nothing(term):
    term.change(instructions="Use the small sphere.", due_at="2020-01-01T00:00:00Z")
    page = term.teacher.post(f"{term.page}/preview")
    assert all(words in page.text for words in ("Use the small sphere.", "This is a preview", "Back to the class"))
    assert Journey(term.teacher, page.url.path.split("/")[2]).finish().get()["score"] == 100
    assert (term.teacher.get(term.path).json()["students"], len(term.rows())) == (0, 3)


def test_an_open_assignment_closes_the_aids_to_its_own_students_alone(stored_term, client):
    term = stored_term
    (browser := type(client)(term.app)).get(term.link(1))
    practice = Journey.practice(browser).finish()

    def aids():
        calculators = {
            browser.get("/calculators/wall").is_success,
            browser.post("/api/v1/slab", json={}).status_code != 403,
        }
        solved = practice.get("/worksheet")["items"][0]["solution"], practice.get("/report")["theory"]
        return calculators | set(map(bool, [*solved, practice.get("/tests/post-test")["questions"]]))

    assert aids() == {True}
    term.change(close_aids=True, due_at="2099-01-01T00:00:00Z")
    assert (aids(), client.get("/calculators/wall").status_code) == ({False}, 200)
    term.change(due_at="2020-01-01T00:00:00Z")
    assert aids() == {True}


def posted_by(term):
    page = term.teacher.get(f"{term.page}/design").text
    posted = dict(re.findall(r'<input [^>]*?name="([\w.]+)"[^>]*?value="(.*?)"', page))
    posted |= dict(re.findall(r'(?s)<textarea [^>]*?name="([\w.]+)".*?>\n(.*?)</textarea>', page))
    posted |= dict(re.findall(r'(?s)<select [^>]*?name="([\w.]+)"(?:(?!</select>).)*?value="([^"]*)" selected', page))
    return {name: html.unescape(text) for name, text in posted.items()}


def test_a_stale_tab_saves_only_what_was_changed_in_it(term):
    term.change(due_at="2098-01-01T00:00:00Z")
    stale = posted_by(term)
    term.change(due_at="2099-01-01T00:00:00Z", tries=5)
    term.teacher.post(term.page, data=stale | {"weights.Q": "2"}).raise_for_status()
    assert [term.change()[name] for name in ("due_at", "tries", "weights")] == ["2099-01-01T00:00:00Z", 5, {"Q": 2}]


def test_the_right_option_is_the_line_that_was_seen(term):
    typed = posted_by(term) | {"questions.0.text": "Which?", "questions.0.options": "\r\nA\r\n\r\nB\r\nC"}
    assert "Line 3 is empty" in term.teacher.post(term.page, data=typed | {"questions.0.right": "3"}).text
    term.teacher.post(term.page, data=typed | {"questions.0.right": "4"}).raise_for_status()
    assert [(one["options"], one["right"]) for one in term.change()["questions"]] == [(["A", "B", "C"], 1)]


@pytest.mark.parametrize(("options", "chosen"), [(["B", "A", "C"], 0), (["A", "Bee", "C"], 1), (["A", "C"], None)])
def test_an_answer_follows_its_option_when_the_options_are_edited(term, options, chosen):
    [question] = term.change(questions=[{"text": "Which?", "options": ["A", "B", "C"], "right": 1}])["questions"]
    (student := term.student()).post(f"/questions/{question['key']}", option=1)
    term.change(questions=[question | {"options": options, "right": 0}])
    assert student.get("/questions")["questions"][0]["chosen"] == chosen


def test_points_keep_their_share_of_a_criterion_that_is_reworded_and_rescaled(term):
    term.change(conclusion_percent=50, rubric=[{"title": "Explains, well", "marks": 4}])
    student = term.student()
    student.client.put(f"{student.path}/conclusion", json={"text": "Radiation."}).raise_for_status()
    term.teacher.put(f"{student.path}/assessment", json={"points": {"Explains, well": 3}}).raise_for_status()
    term.teacher.post(f"{term.page}/release", data={"released": "yes"})
    term.change(rubric=[{"title": "Explains well", "marks": 2}])
    assert (student.get()["score"], student.get("/report")["assessment"]["points"][0]["points"]) == (37.5, 1.5)
