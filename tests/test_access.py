"""Every route that names something private, tried by everyone who has no business there."""

import re

import pytest
from fastapi.routing import iter_route_contexts
from fastapi.testclient import TestClient

from tests.support.journeys import Journey
from tests.support.lms import launch

PRIVATE = {"attempt_id", "assignment_id", "learner_id", "course_id"}
# Anything else in a path must be listed here, so that a new kind of id cannot slip past this test.
OTHER = {
    "slug": "sphere",
    "step": "report",
    "test": "post-test",
    "question": "gap",
    "item": "Q",
    "number": "1",
    "kind": "csv",
    **dict.fromkeys(["own_question", "member_id", "student_id", "deleted_id"], "any"),
}
UNGUESSABLE = {"join_code", "ticket", "version", "name", "token"}
# All that an assistant may change. Everything else that is not a GET must answer them 403.
ASSISTANTS_MAY = (
    r"/(terms|overrides/Q|assessment|another-go|acts/1|absentees|preview|resend|dismiss)$|^/instructor/attempts/\w+$"
)


@pytest.fixture
def scene(app, new_teacher):
    teacher = new_teacher()
    course = teacher.post("/api/v1/courses", json={"title": "Secret course"}).json()
    terms = {"experiment": "sphere", "title": "Secret title", "course_id": course["id"]}
    made = teacher.post("/api/v1/assignments", json=terms).json()

    def student(learner_id):
        link = teacher.post(
            f"/api/v1/assignments/{made['id']}/launch-links", json={"learner_id": learner_id, "name": "Secret name"}
        ).json()
        (browser := TestClient(app)).get(link["url"])
        return Journey(browser, link["attempt_id"])

    owner = student("owner")
    owner.start_worksheet()
    ids = {"attempt_id": owner.id, "assignment_id": made["id"], "learner_id": "owner", "course_id": course["id"]}
    return teacher, owner, student("classmate").client, ids


def invited(app, teacher, course_id, role):
    member = teacher.post(f"/api/v1/courses/{course_id}/staff", json={"label": role, "role": role}).json()
    return TestClient(app, headers={"Authorization": f"Bearer {member['key']}"})


def requests_to(app, ids):
    """The method, address and a body that would be accepted from the owner."""
    for route in iter_route_contexts(app.routes):
        names = set(re.findall(r"{(\w+)", route.path))
        assert names <= PRIVATE | set(OTHER) | UNGUESSABLE, route.path
        for method in route.methods if names & PRIVATE else ():
            example = (
                (route.openapi_extra or {})
                .get("requestBody", {})
                .get("content", {})
                .get("application/json", {})
                .get("example")
            )
            yield method, re.sub(r"{(\w+).*?}", lambda found: (OTHER | ids)[found[1]], route.path), {"json": example}


def test_no_route_yields_to_a_stranger_a_classmate_or_another_instructor(app, scene, new_teacher, new_lms):
    teacher, owner, classmate, ids = scene
    launch(other_course := TestClient(app), new_lms(), role="Instructor")
    before = owner.get("/report"), teacher.get("/api/v1/assignments").json()
    tried = list(requests_to(app, ids))
    assert len(tried) > 90
    next_door = invited(
        app, teacher, teacher.post("/api/v1/courses", json={"title": "Other"}).json()["id"], "instructor"
    )
    for intruder in (TestClient(app), classmate, new_teacher(), other_course, next_door):
        for method, path, body in tried:
            response = intruder.request(method, path, **body)
            assert (response.status_code in (401, 404), "Secret" in response.text) == (True, False), (method, path)
        assert "Secret title" not in intruder.get("/instructor").text + intruder.get("/api/v1/assignments").text
    assert (owner.get("/report"), teacher.get("/api/v1/assignments").json()) == before
    assert all(teacher.get(path).is_success for method, path, _ in tried if method == "GET")


def test_a_student_cannot_act_as_staff_on_their_own_attempt(app, scene):
    _, owner, _, ids = scene
    for method, path, body in requests_to(app, ids):
        is_staff_s = re.search(
            r"/(terms|overrides|counted|assessment|another-go|acts)|^/instructor|/courses/|v1/assignments", path
        )
        if is_staff_s or (method, path) == ("DELETE", owner.path):
            assert owner.client.request(method, path, **body).status_code in (401, 404), (method, path)


def test_an_assistant_reads_marks_and_extends_and_does_nothing_else(app, scene):
    teacher, _, _, ids = scene
    assistant = invited(app, teacher, ids["course_id"], "assistant")
    for method, path, body in requests_to(app, ids):
        status = assistant.request(method, path, **body).status_code
        if method == "GET":
            assert status == (403 if re.search(r"/(links.csv|delete|erase)$", path) else 200), path
        elif not re.search(r"/student/|^/attempts/", path):  # a student's own, which the test of instructors covers
            assert (status == 403) != bool(re.search(ASSISTANTS_MAY, path)), (method, path, status)
    for path, body in (("courses", {"title": "Mine"}), ("assignments", {"experiment": "sphere"})):
        assert assistant.post(f"/api/v1/{path}", json=body).status_code == 403


@pytest.mark.parametrize(
    "headers", [{"Origin": "https://other.example"}, {"Sec-Fetch-Site": "same-site"}, {"Origin": "null"}]
)
def test_no_change_is_made_for_another_site(app, scene, headers):
    teacher, owner, _, ids = scene
    (signed_in := TestClient(app)).post("/instructor/sign-in", data={"key": teacher.key})
    unnamed = [
        "/instructor/sign-in",
        "/instructor/sign-out",
        "/instructor/assignments",
        "/leave",
        "/window",
        "/student/start",
        "/student/sign-out",
        "/instructor/courses",
        "/resume",
        "/join/x",
        "/lti/choose",
        "/experiments/sphere/again",
    ]
    for method, path, body in [*requests_to(app, ids), *(("POST", path, {}) for path in unnamed)]:
        for browser in (owner.client, signed_in) if method != "GET" else ():
            assert browser.request(method, path, headers=headers, **body).status_code == 403, path


def test_a_setting_closes_the_calculators_to_all_but_instructors(app, client, configure, new_teacher):
    configure(open_calculators=False)
    closed = [
        ("POST", f"/api/v1/{route}")
        for route in ("convection", "wall", "wall/gap-sweep", "slab", "analyse", "experiments/sphere/steady-state")
    ]
    closed += [
        ("GET", path)
        for path in ("/calculators/wall", "/calculators/convection", "/analyse", "/experiments/sphere/steady-state")
    ]
    assert {client.request(method, path, json={}).status_code for method, path in closed} == {403}
    assert {new_teacher().request(method, path, json={}).status_code for method, path in closed} == {200, 422}
    assert "/calculators" not in client.get("/").text
    assert client.get("/experiments/sphere/bench").is_success
