import csv
import io
import json
import zipfile

import pytest
import xlsxwriter
from fastapi.testclient import TestClient

from app.readings.class_lists import read_class_list
from tests.support.journeys import Journey
from tests.support.lms import fields_of


def table(response):
    return list(csv.reader(io.StringIO(response.content.decode("utf-8-sig"))))


def workbook(rows):
    with xlsxwriter.Workbook(packed := io.BytesIO()) as book:
        sheet = book.add_worksheet()
        for place, row in enumerate(rows):
            sheet.write_row(place, 0, row)
    return packed.getvalue()


@pytest.mark.parametrize(
    ("data", "first"),
    [
        (b"id,name,section\n007,Student One,A\n", ("007", "Student One", "A")),
        ("Matrikelnummer;Nachname;Vorname\r\n12;Ünal;Zoë\r\n".encode("cp1252"), ("12", "Zoë Ünal", "")),
        (
            "Roll No.\tStudent Name\tBatch\n21ME04\tOne, Student\tB2\n".encode("utf-16"),
            ("21ME04", "One, Student", "B2"),
        ),
        (
            b'Student,ID,SIS User ID,Section\n"  Points Possible",,,\n"One, Student",88,"=""0042""",Lab 3\n',
            ("0042", "One, Student", "Lab 3"),
        ),
        (
            b"Class list\nPrinted today\n\nSl No,Course Name,Reg. No,Name,Group\n1,Heat,R9,Student One,G\nTotal: 1\n",
            ("R9", "Student One", "G"),
        ),
        (
            b"First name,Last name,ID number,Email address,Groups\nStudent,One,5,s@example.org,Tue\n",
            ("5", "Student One", "Tue"),
        ),
        (b"1001,Student One\n1002,Student Two\n", ("1001", "Student One", "")),
        (workbook([["Name", "Student number"], ["Student One", 20231234]]), ("20231234", "Student One", "")),
    ],
    ids=range(8),
)
def test_a_class_list_is_read_as_registries_export_it(data, first):
    found = read_class_list(data)
    assert (found.problem, found.students[0]) == ("", first)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("id,name\n1,One\n1,Other\n", "one id to different students: 2"),
        ("id,name,section\n1,One,A\n,Other,A\n", "no id: 3"),
        ("id,name\n", "has 0 students"),
        ("Name\nOne\n", "No column was found"),
        ("%PDF-1.4", "is a PDF"),
    ],
)
def test_a_list_that_cannot_be_used_says_why_and_changes_nothing(term, text, words):
    assert words in term.teacher.put(f"{term.course}/roster", content=text).json()["detail"]
    assert len(term.rows()) == 3


def test_a_new_list_is_previewed_keeps_links_and_keeps_the_work_of_those_who_leave(stored_term):
    term, browser = stored_term, TestClient(stored_term.app)
    kept, lost, leaver = term.link(1), term.link(3), term.student(3)
    path, listed = f"/instructor/courses/{term.course_id}/roster", b"Id,Name\n001,Renamed <b>\n004,Student 4\n"
    page = term.teacher.post(path, files={"file": ("class.csv", listed)})
    assert ("2 students would leave" in page.text, "<b>" in page.text, term.link(3)) == (True, False, lost)
    term.teacher.post(path, data=fields_of(page.text) | {"save": "[('id', 1), ('name', 2)]"}).raise_for_status()
    assert [browser.get(link).status_code for link in (kept, lost)] == [200, 404]
    assert [(row["attempt_id"], list(row["flags"])) for row in term.rows(q="student 3")] == [(leaver.id, ["unlisted"])]
    term.teacher.post(f"{term.course}/links/001")
    assert browser.get(kept).status_code == 404


def test_one_link_serves_every_assignment_and_the_gradebook_has_everyone(stored_term):
    term = stored_term
    second = term.assign(experiment="composite-slab", title="=Lab 2", due_at="2099-01-01T00:00:00Z")
    student = term.student()
    student.finish()
    assert (
        term.student().id
        == student.id
        == student.client.post(term.teacher.get(term.path).json()["join_url"], data={"name": "x"}).url.path.split("/")[
            2
        ]
    )
    agenda = student.client.get("/api/v1/student").json()["assignments"]
    assert [(task["title"], task["score"]) for task in agenda] == [("=Lab 2", None), ("Lab 1", 100)]
    term.student(2, second["id"])
    assert table(term.teacher.get(f"{term.course}/grades.csv")) == [
        ["Name", "Student id", "Section", "Lab 1", "'=Lab 2"],
        ["Student 1", "001", "A", "100.0", ""],
        ["Student 2", "002", "A", "", "0.0"],
        ["Student 3", "003", "B", "", ""],
    ]
    assert [row["step"] for row in term.rows()] == ["finished", "not_started", "not_started"]


def test_without_a_list_duplicate_names_are_flagged_and_one_can_be_set_aside(app, new_teacher):
    teacher = new_teacher()
    made = teacher.post("/api/v1/assignments", json={"experiment": "sphere"}).json()
    path = f"/api/v1/assignments/{made['id']}"
    ids = [
        TestClient(app).post(made["join_url"], data={"name": name}).url.path.split("/")[2]
        for name in ("Student One", "one,  student")
    ]
    assert teacher.get(f"{path}/class?flag=duplicate").json()["matching"] == 2
    teacher.put(f"/api/v1/attempts/{ids[0]}/counted", json={"counted": False})
    assert (teacher.get(path).json()["students"], teacher.get(f"{path}/class?flag=duplicate").json()["matching"]) == (
        1,
        0,
    )
    teacher.delete(f"/api/v1/attempts/{ids[0]}/acts/1")
    assert teacher.get(path).json()["students"] == 2


def test_removing_an_assistant_ends_their_key_and_their_session_at_once(stored_term):
    term, assistant, browser = stored_term, stored_term.assistant(), TestClient(stored_term.app)
    browser.post("/instructor/sign-in", data={"key": assistant.member["key"]})
    assert [one.get(term.page).status_code for one in (assistant, browser)] == [200, 200]
    term.teacher.delete(f"{term.course}/staff/{assistant.member['id']}").raise_for_status()
    assert [one.get(term.page).status_code for one in (assistant, browser)] == [401, 401]


def test_a_row_s_delete_is_for_one_assignment_and_erasure_is_for_all(stored_term):
    term = stored_term
    here, there = term.student(), term.student(1, term.assign()["id"])
    term.teacher.post(f"{term.page}/students/{here.id}/delete").raise_for_status()
    assert [one.client.get(one.path).status_code for one in (here, there)] == [404, 200]
    link = term.link(1)
    term.teacher.post(f"/instructor/courses/{term.course_id}/erase?learner=001").raise_for_status()
    assert [there.client.get(path).status_code for path in (there.path, link)] == [404, 404]


def test_copies_have_the_terms_without_the_students_and_an_archive_takes_no_answers(stored_term):
    term = stored_term
    terms = term.change(due_at="2099-01-01T00:00:00Z", weights={"Q": 2}, questions=[{"text": "Why?"}], tries=5)
    student = term.student()
    answers = student.start_worksheet()
    copied = term.teacher.post(f"{term.path}/copy").json()
    assert {name for name in terms if terms[name] != copied[name]} == {"id", "join_url"}
    next_year = term.teacher.post(f"{term.course}/copy", json={"days_later": 364}).json()["id"]
    moved = [
        one for one in term.teacher.get("/api/v1/assignments").json()["assignments"] if one["course_id"] == next_year
    ]
    assert [(one["due_at"], one["weights"]) for one in moved] == [("2099-12-31T00:00:00Z", {"Q": 2})] * 2
    assert term.teacher.get(f"/api/v1/courses/{next_year}/roster").json()["students"] == []
    for archived, status in ((True, 409), (False, 200)):
        term.teacher.patch(term.course, json={"archived": archived})
        assert student.send("/worksheet/Q", answer=answers["Q"]).status_code == status
    assert term.teacher.delete(term.course).status_code == 409


def test_the_full_export_has_readings_answers_and_conclusions(term):
    student = term.student().finish()
    student.client.put(f"{student.path}/conclusion", json={"text": "=SUM(A1)"})
    Journey(term.teacher, term.teacher.post(f"{term.path}/preview").json()["id"]).take_readings()
    archive = zipfile.ZipFile(io.BytesIO(term.teacher.get(f"{term.course}/export.zip").content))
    [record] = map(json.loads, archive.read("1-sphere/attempts.jsonl").splitlines())
    assert (record["runs"], record["conclusion"], len(record["answers"])) == (
        student.get("/bench")["runs"],
        "=SUM(A1)",
        18,
    )
    assert b"'=SUM(A1)" in archive.read("1-sphere/conclusions.csv")
    assert len(archive.read("1-sphere/readings.csv").splitlines()) == 1 + 2 * 9
