"""A teacher changes their mind after work has been done or marked."""

import pytest
from fastapi.testclient import TestClient

from tests.staff.test_class import FULL, write
from tests.staff.test_one_student import in_hours
from tests.staff.test_terms import posted_by
from tests.support.journeys import Journey


def rubric(**marks):
    return [{"title": title.replace("_", " "), "marks": worth} for title, worth in marks.items()]


@pytest.fixture
def marked(term):
    """With 4 of 4 for Results and 0 of 6 for Theory."""
    term.change(conclusion_percent=50, rubric=rubric(Results=4, Theory=6))
    write(student := term.student())
    term.teacher.put(f"{student.path}/assessment", json={"points": {"Results": 4, "Theory": 0}}).raise_for_status()
    return student


def points_of(term, student):
    return [one["points"] for one in term.teacher.get(f"{student.path}/assessment").json()["points"]]


@pytest.mark.parametrize(
    ("edited", "points", "told"),
    [
        (rubric(Theory_in_numbers=6), [0], "“Results” will no longer count"),
        (rubric(The_theory=6, Main_results=8), [0, 8], "“Results” will count for “Main results”"),
        (rubric(Safety=1, Results=4, Theory_too=6), [None, 4, 0], "“Theory” will count for “Theory too”"),
        (rubric(Findings=4, Theory=6), [4, 0], "“Results” will count for “Findings”"),
        (rubric(Theory=6, Safety=1, Tables=1), [0, None, None], "“Results” will no longer count"),
    ],
)
def test_points_follow_their_criterion_and_the_teacher_is_told_first(term, marked, edited, points, told):
    assert told in term.teacher.post(f"{term.path}/effects", json={"rubric": edited}).text
    term.change(rubric=edited)
    assert points_of(term, marked) == points
    term.change(rubric=rubric(Results=4, Theory=6))
    assert points_of(term, marked) == [4, 0]


def test_the_page_saves_no_reworded_rubric_before_it_is_confirmed(term, marked):
    page = term.teacher.post(term.page, data=posted_by(term) | {"rubric.0.title": "Safety"})
    assert ("will count for “Safety”" in page.text, term.change()["rubric"][0]["title"]) == (True, "Results")


@pytest.mark.parametrize("edited", [rubric(Theory=6, Results=4), rubric(Results=40, Theory=60)])
def test_a_marking_form_from_before_the_rubric_changed_is_refused(term, marked, edited):
    read = term.teacher.get(f"{marked.path}/assessment").json()
    term.change(rubric=edited)
    before, typed = points_of(term, marked), {"points.0": "3.25", "points.1": "1", "comment": "Kept."}
    stamps = {name: read[name] for name in ("revision", "text_stamp")}
    page = term.teacher.post(f"/instructor/attempts/{marked.id}/assessment", data=typed | stamps)
    assert (page.status_code, "Kept." in page.text, "3.25" in page.text) == (409, True, False)
    assert points_of(term, marked) == before


@pytest.mark.parametrize(
    ("options", "chosen"),
    [(["More radiation", "More conduction", "Neither"], 0), (["Both", "Conduction", "Radiation alone", "Neither"], 2)],
)
def test_a_choice_follows_its_option_and_comes_back_with_it(term, options, chosen):
    first = ["Conduction", "Radiation", "Neither"]
    [question] = term.change(questions=[{"text": "Which?", "options": first, "right": 1}])["questions"]
    (student := term.student()).post(f"/questions/{question['key']}", option=1)
    seen = []
    for offered in (options, first, ["Conduction", "Neither"], first):
        term.change(questions=[question | {"options": offered}])
        seen.append(student.get("/questions")["questions"][0]["chosen"])
    assert seen == [chosen, 1, None, 1]


def test_returned_writing_stays_closed_when_the_rubric_grows_but_a_new_question_is_open(term, marked):
    term.teacher.put(f"{term.path}/release", json={"released": True})
    changed = term.change(rubric=rubric(Results=4, Theory=6, Safety=1), questions=[{"text": "Why?"}])
    assert write(marked, "Better.").status_code == 409
    assert marked.post(f"/questions/{changed['questions'][0]['key']}", text="So.")["questions"][0]["can_write"]


def test_an_override_keeps_its_share_of_an_item(term):
    student = term.student().finish()
    term.teacher.put(f"{student.path}/overrides/Q", json={"marks": 1, "reason": "Right on paper"})
    term.change(weights={"Q": 5})
    assert student.get()["score"] == 100


def test_an_extension_lifts_the_penalty_from_an_earlier_go_until_it_is_undone(stored_term):
    term = stored_term
    term.change(due_at=in_hours(-1), late_hours=48, late_penalty_percent=50)
    old = term.student().finish()
    new = f"/api/v1/attempts/{term.teacher.post(f'{old.path}/another-go', json={}).json()['id']}"
    grades = [term.teacher.put(f"{new}/terms", json={"due_at": due}).json()["grade"] for due in (in_hours(5), None)]
    assert (grades, term.teacher.delete(old.path).status_code, term.rows()[0]["score"]) == ([100, 50], 409, 50)


def test_late_writing_is_flagged_and_its_penalty_is_explained(term):
    term.change(conclusion_percent=20)
    student = term.student().finish()
    term.change(due_at=in_hours(-1), late_hours=48, late_penalty_percent=50)
    write(student)
    term.teacher.put(f"{student.path}/assessment", json={"points": FULL})
    term.teacher.put(f"{term.path}/release", json={"released": True})
    assert (term.rows()[0]["score"], list(term.rows()[0]["flags"])) == (90, ["late"])
    assert "its points lose 50 %" in student.client.get("/student").text


def test_the_page_asks_before_it_takes_back_a_student_s_best_go(term):
    old = term.student().take_readings()
    new = Journey(old.client, term.teacher.post(f"{old.path}/another-go", json={}).json()["id"]).finish()
    page = term.teacher.post(path := f"/instructor/attempts/{new.id}", data={"undo": "1"})
    assert ("lowers their grade" in page.text, term.rows()[0]["score"]) == (True, 100)
    term.teacher.post(path, data={"undo": "1", "confirmed": "yes"})
    assert term.rows()[0]["score"] == 0


def test_a_new_link_shuts_out_whoever_had_the_old_one_and_keeps_the_work(stored_term):
    term, second = stored_term, stored_term.assign()["id"]
    thief, classmate, friend = term.student().take_readings(), term.student(2), TestClient(term.app)
    code = {"resume_code": thief.get()["resume_code"]}
    friend.post("/api/v1/attempts/resume", json=code).raise_for_status()
    term.teacher.post(f"{term.course}/links/001").raise_for_status()
    refused = [
        thief.client.get(thief.path),
        thief.client.post(f"/api/v1/student/assignments/{second}"),
        friend.get(thief.path),
        friend.post("/api/v1/attempts/resume", json=code),
    ]
    assert [one.status_code for one in refused] == [404] * 4
    (owner := TestClient(term.app)).get(term.link(1))
    assert (len(owner.get(f"{thief.path}/bench").json()["runs"]), classmate.get()["id"]) == (2, classmate.id)


def test_a_renamed_student_has_the_new_name_on_their_work(stored_term):
    student = stored_term.student()
    stored_term.teacher.put(f"{stored_term.course}/roster", content="Id,Name\n001,Renamed\n").raise_for_status()
    assert student.get("/report")["learner_name"] == "Renamed"


def test_a_student_who_is_dropped_and_put_back_finds_their_work(stored_term):
    term = stored_term
    term.student().finish()
    for listed in ("002", "001"):
        term.teacher.put(f"{term.course}/roster", content=f"Id,Name\n{listed},Student\n").raise_for_status()
    (browser := TestClient(term.app)).get(term.link(1))
    assert [task["score"] for task in browser.get("/api/v1/student").json()["assignments"]] == [100]
