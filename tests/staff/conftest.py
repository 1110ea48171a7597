import pytest
from fastapi.testclient import TestClient

from tests.support.journeys import Journey

ROSTER = "Student ID,Name,Section\n001,Student 1,A\n002,Student 2,A\n003,Student 3,B\n"


class Term:
    """A course with a class list of three and one assignment."""

    def __init__(self, app, teacher):
        self.app, self.teacher = app, teacher
        self.course_id = teacher.post("/api/v1/courses", json={"title": "Heat transfer"}).json()["id"]
        self.course = f"/api/v1/courses/{self.course_id}"
        teacher.put(f"{self.course}/roster", content=ROSTER).raise_for_status()
        self.id = self.assign(title="Lab 1")["id"]
        self.path, self.page = f"/api/v1/assignments/{self.id}", f"/instructor/assignments/{self.id}"

    def assign(self, **terms):
        terms = {"experiment": "sphere", "course_id": self.course_id} | terms
        return self.teacher.post("/api/v1/assignments", json=terms).raise_for_status().json()

    def change(self, **terms):
        return self.teacher.patch(self.path, json=terms).raise_for_status().json()

    def link(self, number):
        return self.teacher.get(f"{self.course}/links.csv").text.splitlines()[number].split(",")[-1].strip('"')

    def student(self, number=1, assignment_id=None):
        (browser := TestClient(self.app)).get(self.link(number))
        page = browser.post("/student/start", data={"assignment": assignment_id or self.id})
        return Journey(browser, page.url.path.split("/")[2])

    def assistant(self, label="Assistant 1"):
        member = self.teacher.post(f"{self.course}/staff", json={"label": label, "role": "assistant"}).json()
        client = TestClient(self.app, headers={"Authorization": f"Bearer {member['key']}"})
        client.member = member
        return client

    def rows(self, **view):
        return self.teacher.get(f"{self.path}/class", params=view).raise_for_status().json()["students"]


@pytest.fixture
def term(app, new_teacher):
    return Term(app, new_teacher())


@pytest.fixture
def stored_term(app, on_each_database, new_teacher):
    """The same, on each kind of database."""
    return Term(app, new_teacher())
