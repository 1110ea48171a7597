import io
import re

import pytest
from fastapi.testclient import TestClient
from python_calamine import CalamineWorkbook
from sqlalchemy import func, select

from app.course import tables
from app.course.keys import create_key, revoke_key
from tests.support.journeys import Journey
from tests.support.students import Student

pytestmark = pytest.mark.usefixtures("on_each_database")


@pytest.fixture
def teacher(new_teacher, on_each_database):
    return new_teacher()


@pytest.fixture
def assignment(teacher):
    made = teacher.post("/api/v1/assignments", json={"experiment": "sphere", "tries": 2}).json()
    return made | {"path": f"/api/v1/assignments/{made['id']}"}


def enrol(app, assignment, name="Student 1"):
    browser = TestClient(app)
    browser.get(assignment["join_url"])
    return Journey(browser, browser.post(assignment["join_url"], data={"name": name}).url.path.split("/")[2])


def test_an_instructor_sees_scores_and_slips_and_can_open_but_not_change_an_attempt(app, teacher, assignment):
    enrol(app, assignment, "Careful").finish()
    slipped = enrol(app, assignment, "Hasty").finish(Student(slip=("beta", "celsius_in_beta")))
    summary = teacher.get(assignment["path"]).json()
    assert (summary["students"], summary["finished"], summary["mean_score"]) == (2, 1, 97.5)
    assert [(slip["code"], slip["students"]) for slip in summary["slips"]] == [("celsius_in_beta", 1)]
    assert "95&nbsp;%" in teacher.get(f"/instructor/assignments/{assignment['id']}").text
    assert "cannot change it" in teacher.get(f"/attempts/{slipped.id}/report").text
    assert teacher.get(slipped.path).json()["resume_code"] is None
    assert teacher.post(f"{slipped.path}/worksheet/beta", json={"answer": 1}).status_code == 403


def test_assigned_rigs_differ_in_size_which_the_student_cannot_change(app, assignment):
    journeys = [enrol(app, assignment) for _ in range(6)]
    assert len({journey.get("/bench")["specimen"]["diameter_m"] for journey in journeys}) > 1
    assert "fixed" in journeys[0].send("/specimen", specimen={"diameter_m": 0.1}).json()["detail"]
    assert journeys[0].post("/specimen", specimen={"finish": "polished"})["specimen"]["finish"] == "polished"


def test_a_student_resumes_on_another_device_and_joins_only_once(app, assignment):
    journey, phone = enrol(app, assignment), TestClient(app)
    code = re.search(r"<code>(.*?)</code>", journey.client.get(f"/attempts/{journey.id}/bench").text)[1]
    assert "No attempt has" in phone.post("/resume", data={"code": "AAAA"}).text
    assert phone.get(journey.path).status_code == 404
    phone.post("/resume", data={"code": code.lower()})
    assert phone.get(journey.path).is_success
    assert journey.id in phone.post(assignment["join_url"], data={"name": "Again"}).url.path
    phone.post("/leave")
    assert phone.get(journey.path).status_code == 404


def test_answers_close_at_the_due_date_and_reopen_if_it_moves(app, teacher, assignment):
    journey = enrol(app, assignment)
    answers = journey.start_worksheet()
    teacher.patch(assignment["path"], json={"due_at": "2020-01-01T12:00:00+02:00"})
    assert "01 January 2020 at 10:00 UTC" in journey.send("/worksheet/Q", answer=answers["Q"]).json()["detail"]
    assert journey.send("/tests/post-test/gap", option=0).status_code == 409
    assert teacher.patch(assignment["path"], json={"due_at": None}).json()["title"] == "Sphere"
    assert journey.answer("Q", 999)["tries_left"] == 1


def test_a_name_stays_text_in_pages_and_spreadsheets(app, teacher, assignment):
    name = "=1+1<i>'; DROP TABLE attempts;--"
    enrol(app, assignment, name)
    assert "<i>" not in teacher.get(f"/instructor/assignments/{assignment['id']}").text
    assert f'"\'{name}"' in teacher.get(f"{assignment['path']}/grades.csv").text
    book = CalamineWorkbook.from_filelike(io.BytesIO(teacher.get(f"{assignment['path']}/grades.xlsx").content))
    assert book.get_sheet_by_index(0).to_python()[1][0] == name


def test_results_come_a_page_at_a_time(teacher, assignment):
    for number in [0, 1, 2, 3, 4, 4]:
        teacher.post(f"{assignment['path']}/attempts", json={"learner_id": f"s{number}"}).raise_for_status()
    pages, cursor = [], ""
    while cursor is not None:
        page = teacher.get(f"{assignment['path']}/results", params={"limit": 2, "cursor": cursor}).json()
        pages, cursor = [*pages, [one["learner_id"] for one in page["results"]]], page["next_cursor"]
    assert [len(page) for page in pages] == [2, 2, 1]
    assert len({learner for page in pages for learner in page}) == 5


def test_deleting_a_student_leaves_nothing_of_theirs(app, teacher, assignment, on_each_database):
    journey = enrol(app, assignment).take_readings()
    teacher.post(f"/instructor/assignments/{assignment['id']}/students/{journey.id}/delete").raise_for_status()
    with on_each_database.reading() as connection:
        assert [
            connection.scalar(select(func.count()).select_from(table))
            for table in (tables.attempts, tables.legs, tables.holders)
        ] == [0, 0, 0]


def test_the_pages_make_and_edit_an_assignment_until_the_key_is_revoked(app, teacher, on_each_database):
    browser = TestClient(app)
    assert browser.post("/instructor/sign-in", data={"key": "wrong"}).status_code == 401
    browser.post("/instructor/sign-in", data={"key": teacher.key})
    terms = {"experiment": "window", "title": "Lab 3", "tries": "4", "tolerance": "3,5", "due_at": "2099-03-01T17:00"}
    assert "at most 10 %" in browser.post("/instructor/assignments", data=terms | {"tolerance": "50"}).text
    page = browser.post("/instructor/assignments", data=terms)
    [made] = teacher.get("/api/v1/assignments").json()["assignments"]
    assert (made["tries"], made["tolerance"], made["due_at"]) == (4, 0.035, "2099-03-01T17:00:00Z")
    assert made["join_url"] in page.text
    assert "2099" not in browser.post(page.url, data={"title": "Lab 3", "due_at": ""}).text
    revoke_key(on_each_database, teacher.key_id)
    assert (browser.get(page.url).status_code, teacher.get("/api/v1/assignments").status_code) == (401, 401)
    _, replacement = create_key(on_each_database, "Test", teacher.key_id)
    assert TestClient(app).get(page.url, headers={"Authorization": f"Bearer {replacement}"}).is_success
    assert browser.get(page.url).status_code == 401


def test_two_students_on_one_computer_are_deleted_separately(app, teacher, assignment):
    other = teacher.post("/api/v1/assignments", json={"experiment": "window"}).json()
    first = enrol(app, assignment, "First")
    second = first.client.post(other["join_url"], data={"name": "Second"}).url.path.split("/")[2]
    teacher.post(f"/instructor/assignments/{other['id']}/students/{second}/delete").raise_for_status()
    assert first.get()["learner_name"] == "First"
    assert first.client.post("/api/v1/attempts/join", json={"join_code": "x", "name": "a\x00"}).status_code == 422


def test_the_conclusion_and_the_drafts_close_with_the_answers(new_teacher):
    teacher = new_teacher()
    made = teacher.post("/api/v1/assignments", json={"experiment": "sphere"}).json()
    path = f"/api/v1/assignments/{made['id']}"
    journey = Journey(teacher, teacher.post(f"{path}/attempts", json={"learner_id": "1"}).json()["id"])
    teacher.put(f"{journey.path}/conclusion", json={"text": "In time."})
    teacher.patch(path, json={"due_at": "2020-01-01T00:00:00Z"}).raise_for_status()
    assert teacher.put(f"{journey.path}/conclusion", json={"text": "Late."}).status_code == 409
    assert teacher.put(f"{journey.path}/drafts", json={"drafts": {"post-test.gap": "1"}}).status_code == 409
    assert journey.get("/report")["conclusion"] == "In time."
    assert "<textarea" not in teacher.get(f"/attempts/{journey.id}/report").text
