import json

import pytest

from app.course.design import USUAL_RUBRIC
from app.experiments.catalogue import EXPERIMENTS
from tests.support.classes import Sitting
from tests.support.journeys import Journey
from tests.support.students import Student

FULL = {one.title: one.marks for one in USUAL_RUBRIC}


def write(student, text="Radiation explains the gap."):
    return student.client.put(f"{student.path}/conclusion", json={"text": text})


def test_marks_for_writing_count_and_show_only_once_they_are_released(stored_term):
    term = stored_term
    [question] = term.change(conclusion_percent=20, questions=[{"text": "Why?", "marks": 2}])["questions"]
    student = term.student().finish()
    assert term.rows()[0]["step"] == "post-test"
    student.post(f"/questions/{question['key']}", text="Because.")
    write(student)
    marks = {"points": FULL | {USUAL_RUBRIC[2].title: 0, question["key"]: 2}, "comment": "Say <why>."}
    script = term.assistant().put(f"{student.path}/assessment", json=marks).json()
    assert (script["score_once_released"], student.get()["score"], student.get()["finished"]) == (92, 72.8, True)
    assert "Say" not in student.client.get("/student").text + str(student.get("/report"))
    term.teacher.put(f"{term.path}/release", json={"released": True})
    assert (student.get()["score"], write(student, "Better.").status_code) == (92, 409)
    assert all(
        "Say &lt;why&gt;." in student.client.get(path).text for path in ("/student", f"/attempts/{student.id}/report")
    )


def test_no_marker_overwrites_another_or_marks_a_text_that_they_have_not_seen(term):
    student, other = term.student(), term.assistant("Assistant 2")
    write(student)
    path = f"{student.path}/assessment"
    read = term.teacher.get(path).json()
    other.put(path, json={"points": FULL, "comment": "Theirs"}).raise_for_status()
    assert term.teacher.put(path, json={"comment": "Mine"}).status_code == 409
    typed = {"revision": "0", "text_stamp": read["text_stamp"], "comment": "Mine", "points.0": "1"}
    page = term.teacher.post(f"/instructor/attempts/{student.id}/assessment", data=typed)
    assert (page.status_code, all(words in page.text for words in ("Assistant 2", "Theirs", "Mine"))) == (409, True)
    write(student, "Rewritten.")
    assert (
        "changed their writing" in term.teacher.put(path, json={"revision": 1, "text_stamp": read["text_stamp"]}).text
    )
    assert "at most" in term.teacher.put(path, json={"revision": 1, "points": {USUAL_RUBRIC[0].title: 3}}).text


def test_the_queue_has_what_is_unmarked_or_rewritten_by_section(term):
    first, _, third = students = [term.student(number) for number in (1, 2, 3)]

    def queue(section=""):
        return {row["name"][-1] for row in term.teacher.get(f"{term.path}/queue?section={section}").json()["waiting"]}

    for student in (first, third):
        write(student)
    assert (queue(), queue("B")) == ({"1", "3"}, {"3"})
    for student in students:
        term.teacher.put(f"{student.path}/assessment", json={"points": FULL})
    write(first, "Second thoughts.")
    assert queue() == {"1"}


def test_staff_see_who_is_stuck_early_or_answering_for_another_rig(term):
    term.change(tolerance=0.01)
    careful, copier, hasty = (term.student(number) for number in (1, 2, 3))
    right = careful.start_worksheet()
    copier.start_worksheet()
    for key in list(right)[:8]:
        careful.answer(key, right[key])
        copier.answer(key, right[key])
    hasty.post("/controls", time_s=0, controls={"on": True})
    hasty.post("/runs", time_s=200)
    hasty.post("/controls", time_s=200, controls={"fan_m_s": 3})
    hasty.post("/runs", time_s=1e5)
    givens = {one["key"]: one["value"] for one in hasty.post("/worksheet")["givens"]}
    for answer in (Student(slip=("A", "radius_for_diameter")).solve("sphere", givens)["A"], 77):
        hasty.answer("A", answer)
    assert [row["flags"] for row in term.rows()] == [{}, {"lookalike": "Student 1"}, {"stuck": "A", "unsteady": ""}]
    assert [row["name"] for row in term.rows(sort="-score", section="A")] == ["Student 1", "Student 2"]

    assert [len(term.rows(stuck_on=key)) for key in ("A", "Q")] == [1, 0]

    insights = term.teacher.get(f"{term.path}/insights?figures=true").json()
    area = insights["items"][1]
    assert (area["answered"], area["stuck"], area["slips"][0]["code"]) == (3, 1, "radius_for_diameter")
    assert (len(insights["points"]), len(insights["early_points"]), "Student 1" in str(insights)) == (2, 1, False)
    assert set(insights["figures"]) == {"success", "pooled"}


@pytest.mark.parametrize("slug", EXPERIMENTS)
def test_a_steady_run_s_point_lies_near_the_theory_that_it_is_plotted_against(slug):
    pooled = EXPERIMENTS[slug].lesson.pooled
    for seed in range(10):
        x, y = json.loads(Sitting(slug, seed).answer(**{"m" if slug == "pin-fin" else "A": 1}).attempt.progress)[
            "point"
        ]
        # A stem's loss and a tube's curvature add to it. A fin's alloy can take from it.
        assert (0.75 if slug == "pin-fin" else 0.85) < y / next(iter(pooled.curves.values()))(x) < 1.4


@pytest.mark.parametrize("is_marked_first", [True, False])
def test_an_earlier_go_s_writing_is_still_marked_released_and_withdrawn(stored_term, is_marked_first):
    term, marks = stored_term, {"points": FULL, "comment": "Well argued."}
    term.change(conclusion_percent=20)
    write(old := term.student().finish())
    active = term.rows()[0]["updated_at"]
    if is_marked_first:
        term.teacher.put(f"{old.path}/assessment", json=marks).raise_for_status()
    term.teacher.post(f"{old.path}/another-go", json={}).raise_for_status()
    waiting = term.teacher.get(f"{term.path}/queue?section=A").json()["waiting"]
    assert [row["attempt_id"] for row in waiting] == ([] if is_marked_first else [old.id])
    term.teacher.put(f"{old.path}/assessment", json=marks).raise_for_status()
    assert "10 once released" in term.teacher.get(f"/instructor/attempts/{old.id}").text
    assert (term.rows()[0]["score"], term.rows()[0]["updated_at"]) == (80, active)
    term.teacher.put(f"{term.path}/release", json={"released": True})
    assert (term.rows()[0]["score"], "Well argued." in old.client.get("/student").text) == (100, True)
    term.teacher.put(f"{term.path}/release", json={"released": False})
    assert term.rows()[0]["score"] == 80


def test_a_change_of_terms_reaches_earlier_goes_as_its_preview_says_and_outlives_an_undo(stored_term):
    term, first = stored_term, stored_term.student()
    first.answer("Q", 1.06 * first.start_worksheet()["Q"])
    second = Journey(first.client, term.teacher.post(f"{first.path}/another-go", json={}).json()["id"]).take_readings()
    third = term.teacher.post(f"{second.path}/another-go", json={}).json()["id"]
    (effect,) = term.teacher.post(f"{term.path}/effects", json={"tolerance": 0.08}).json()["students"]
    assert (effect["attempt_id"], effect["before"], effect["after"]) == (third, 0, 5)  # one item of 18, in 90 %
    term.change(tolerance=0.08)
    assert term.rows()[0]["score"] == 5
    term.teacher.delete(f"/api/v1/attempts/{third}/acts/2").raise_for_status()
    assert (term.rows()[0]["attempt_id"], term.rows()[0]["score"]) == (second.id, 5)
