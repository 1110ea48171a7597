from datetime import UTC, datetime, timedelta

from tests.support.journeys import Journey


def in_hours(hours):
    return (datetime.now(UTC) + timedelta(hours=hours)).replace(microsecond=0).isoformat().replace("+00:00", "Z")


def test_an_extension_is_one_student_s_and_is_logged_shown_and_undone(stored_term):
    term, own = stored_term, in_hours(24)
    student, other = term.student(), term.student(2)
    answers = student.start_worksheet()
    due = term.change(due_at=in_hours(-1))["due_at"]
    term.assistant().put(f"{student.path}/terms", json={"due_at": own, "reason": "<Illness>"}).raise_for_status()
    assert (student.get()["due_at"], other.get()["due_at"], student.answer("Q", answers["Q"])["state"]) == (
        own,
        due,
        "correct",
    )
    page = student.client.get("/student").text
    assert ("&lt;Illness&gt;" in page, "Assistant 1" in page) == (True, True)
    term.teacher.delete(f"{student.path}/acts/1")
    assert (student.get()["acts"][0]["undone_by"], student.send("/worksheet/A", answer=1).status_code) == ("Test", 409)


def test_an_extension_never_leaves_a_student_behind_the_class(term):
    term.change(due_at=in_hours(1))
    student = term.student()
    term.teacher.put(f"{student.path}/terms", json={"due_at": in_hours(24)})
    assert term.change(due_at=in_hours(48))["due_at"] == student.get()["due_at"]


def test_an_absentee_can_be_extended_without_joining_the_mean(term):
    term.student().finish()
    expected = term.teacher.post(f"{term.path}/absentees", json={"student_id": "002"}).json()
    term.teacher.put(f"/api/v1/attempts/{expected['id']}/terms", json={"due_at": (own := in_hours(24))})
    assert (term.teacher.get(term.path).json()["mean_score"], term.rows()[1]["step"]) == (100, "not_started")
    assert (term.student(2).get()["due_at"], term.teacher.get(term.path).json()["mean_score"]) == (own, 50)


def test_only_marks_earned_late_lose_the_penalty_and_an_extension_lifts_it(term):
    student = term.student()
    answers = student.start_worksheet()
    student.answer("Q", answers["Q"])
    term.change(due_at=in_hours(-1), late_hours=24, late_penalty_percent=20)
    assert "loses 20&nbsp;%" in student.client.get(f"/attempts/{student.id}/worksheet").text
    assert (student.get()["score"], student.answer("A", answers["A"])["earned"], student.get()["score"]) == (5, 0.8, 9)
    assert term.teacher.put(f"{student.path}/terms", json={"due_at": in_hours(1)}).json()["score"] == 10
    assert term.teacher.put(f"{student.path}/terms", json={"due_at": None}).json()["score"] == 9
    term.change(late_hours=0.5)
    assert student.send("/worksheet/Ts", answer=answers["Ts"]).status_code == 409


def test_an_override_needs_a_reason_stands_over_later_answers_and_is_undone(term):
    student, teacher = term.student(), term.teacher
    answers = student.start_worksheet()

    def override(item, marks, reason="Right on paper"):
        return teacher.put(f"{student.path}/overrides/{item}", json={"marks": marks, "reason": reason})

    assert [one.status_code for one in (override("Q", 1, " "), override("Q", 2), override("none", 1))] == [
        422,
        422,
        404,
    ]
    assert [override(*given).json()["score"] for given in (("Q", 0.5), ("Q", 0.5), ("post-test.gap", 1))] == [
        2.5,
        2.5,
        4.5,
    ]
    student.answer("Q", answers["Q"])
    assert (student.get()["score"], len(student.get()["acts"])) == (4.5, 2)
    assert "Right on paper" in student.client.get(f"/attempts/{student.id}/report").text
    assert teacher.delete(f"{student.path}/overrides/Q").json()["score"] == 7


def test_more_tries_reopen_an_item_whose_solution_was_shown_only_when_it_is_named(term):
    term.change(tries=1)
    student = term.student()
    student.start_worksheet()
    for key in ("Q", "Gr"):  # Gr's solution is held back, because it would show β
        student.answer(key, 777)

    def tries_left(**given):
        term.teacher.put(f"{student.path}/terms", json=given).raise_for_status()
        return [item["tries_left"] for item in student.get("/worksheet")["items"] if item["key"] in ("Q", "A", "Gr")]

    assert [tries_left(more_tries=2), tries_left(more_tries=1, item="Q")] == [[0, 3, 2], [3, 3, 2]]


def test_another_go_is_on_a_new_rig_keeps_the_old_one_and_can_be_undone(stored_term):
    term, old = stored_term, stored_term.student()
    answers = old.start_worksheet()
    old.answer("Q", answers["Q"])
    term.teacher.put(f"{old.path}/terms", json={"due_at": (own := in_hours(24))})
    new = Journey(old.client, term.teacher.post(f"{old.path}/another-go", json={"reason": "Cut short"}).json()["id"])
    assert (term.student().id, new.get()["due_at"], new.get()["score"], new.get("/bench")["runs"]) == (
        new.id,
        own,
        0,
        [],
    )
    assert (old.send("/worksheet/A", answer=1).status_code, len(old.get("/bench")["runs"])) == (409, 2)
    assert term.teacher.post(f"{old.path}/another-go", json={}).status_code == 409
    assert term.rows()[0]["score"] == 5
    new.finish()
    assert (term.rows()[0]["score"], term.teacher.get(term.path).json()["students"]) == (100, 1)
    assert term.teacher.delete(f"{new.path}/acts/2").json()["id"] == old.id == term.student().id
    assert (term.rows()[0]["score"], old.answer("A", answers["A"])["state"], new.get()["score"]) == (5, "correct", 100)


def test_the_page_refuses_an_extension_that_is_earlier(term):
    term.change(due_at="2099-01-10T00:00:00Z")
    student = term.student()
    page = term.teacher.post(f"/instructor/attempts/{student.id}", data={"do": "extend", "due_at": "2099-01-05T00:00"})
    assert (page.status_code, student.get()["due_at"]) == (422, "2099-01-10T00:00:00Z")
