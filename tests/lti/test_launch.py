import time

import pytest
from fastapi.testclient import TestClient

from tests.support.lms import LTI, ROLE, fields_of, launch, rsa_key


def attempt_of(page):
    assert page.url.path.endswith("/bench"), page.text
    return page.url.path.split("/")[2]


@pytest.mark.parametrize("kind", ["moodle", "canvas"])
def test_a_student_lands_on_the_bench_and_a_relaunch_resumes(app, new_lms, kind):
    lms = new_lms(kind=kind)
    first, second = (launch(TestClient(app), lms, method) for method in ("GET", "POST"))
    assert attempt_of(first) == attempt_of(second)
    assert "<h1>Week 3</h1>" in first.text
    assert "x-frame-options" not in first.headers
    assert "frame-ancestors" not in first.headers["content-security-policy"]


def test_the_same_small_ids_on_another_tenant_or_deployment_are_other_people(app, new_lms):
    one, other = (new_lms(kind="canvas", issuer="https://canvas.instructure.com") for _ in range(2))
    students = [attempt_of(launch(TestClient(app), lms)) for lms in (one, other)]
    teacher = TestClient(app)
    launch(teacher, one, user="9", role="Instructor")
    assert [teacher.get(f"/api/v1/attempts/{attempt}").status_code for attempt in students] == [200, 404]


def test_a_teacher_sees_that_course_only(app, client, lms):
    here, elsewhere = (attempt_of(launch(TestClient(app), lms, course=course, link=course)) for course in "12")
    page = launch(client, lms, user="9", role="Instructor")
    assert "/instructor/assignments/" in page.url.path
    assert (here in page.text, client.get(f"/attempts/{elsewhere}/report").status_code) == (True, 404)
    assert len(client.get("/api/v1/assignments").json()["assignments"]) == 1


def test_the_next_launch_on_a_shared_computer_replaces_the_last(client, lms):
    launch(client, lms, user="9", role="Instructor")
    first = attempt_of(launch(client, lms, user="2"))
    launch(client, lms, user="3")
    assert (client.get(f"/api/v1/attempts/{first}").status_code, client.get("/api/v1/assignments").status_code) == (
        404,
        401,
    )


@pytest.mark.parametrize(
    ("roles", "teaches"),
    [
        ([f"{ROLE}Administrator"], True),
        ([f"{ROLE[:-1]}/Instructor#TeachingAssistant"], True),
        ([f"{ROLE[:-1]}/Instructor#TeachingAssistant", f"{ROLE}Learner"], False),  # a forum helper in Open edX
        (["http://purl.imsglobal.org/vocab/lis/v2/institution/person#Instructor"], False),
        ([], False),
    ],
)
def test_only_a_role_in_the_course_makes_a_teacher(client, lms, roles, teaches):
    assert ("/instructor" in launch(client, lms, claims={f"{LTI}roles": roles}).url.path) == teaches


@pytest.mark.parametrize(
    "claims",
    [
        lambda lms: {"aud": [lms.client_id]},
        lambda lms: {"aud": ["other", lms.client_id], "azp": lms.client_id},
        lambda lms: {"iat": int(time.time()) + 20},
        lambda lms: {"exp": int(time.time()) - 10},
        lambda lms: {"name": None},
        lambda lms: {"name": "A\x00\ud800 B"},
    ],
)
def test_accepts(client, lms, claims):
    assert attempt_of(launch(client, lms, claims=claims(lms)))


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"claims": {"exp": 1_600_000_000}}, "expired"),
        ({"claims": {"iat": 4_000_000_000}}, "clock"),
        ({"claims": {"exp": None}}, "exp is missing"),
        ({"claims": {"aud": "other"}}, "another tool"),
        ({"claims": {"azp": "other"}}, "another tool"),
        ({"claims": {"iss": "https://other.example"}}, "another LMS"),
        ({"claims": {"nonce": "other"}}, "another sign-in"),
        ({"claims": {f"{LTI}deployment_id": "2"}}, "lti allow"),
        ({"claims": {f"{LTI}version": "1.1"}}, "version"),
        ({"claims": {"sub": None}}, "sub"),
        ({"claims": {f"{LTI}resource_link": None}}, "which activity"),
        ({"claims": {f"{LTI}custom": {"experiment": "cube"}}}, "experiment is wrong"),
        ({"signing": {"algorithm": "none"}}, "not signed"),
        ({"signing": {"algorithm": "HS256", "key": "k" * 32}}, "not signed"),
        ({"signing": {"key": rsa_key("another")}}, "not signed"),
        ({"deep_link": True}, "Only a teacher"),
    ],
)
def test_refuses_with_a_page_that_says_what_to_do(client, lms, options, words):
    page = launch(client, lms, **options)
    assert (page.is_client_error, words in page.text, "lab" in client.cookies) == (True, True, False)


def test_refuses_a_replay_a_forged_state_and_an_unknown_lms(client, lms):
    launch(client, lms)
    assert "used already" in client.post("/lti/launch", data=client.last_launch).text
    assert "did not begin" in client.post("/lti/launch", data=client.last_launch | {"state": "x"}).text
    assert "login_required" in client.post("/lti/launch", data={"error": "login_required"}).text
    assert client.get("/lti/login", params=lms.login_for(iss="https://other.example")).status_code == 403


def test_the_key_set_is_fetched_again_only_for_an_unknown_key(client, lms):
    for lms.key_id in ("first", "first", "second"):
        assert attempt_of(launch(client, lms))
    assert lms.calls == ["jwks", "jwks"]


def test_a_launch_posted_into_another_browser_signs_nobody_in_without_a_click(app, client, lms):
    query = client.get("/lti/login", params=lms.login_for(), follow_redirects=False).next_request.url.params
    other = TestClient(app)
    page = other.post("/lti/launch", data=lms.authorise(query))
    assert ("new window as User 2" in page.text, dict(other.cookies)) == (True, {})
    assert (
        other.post("/lti/enter", data=fields_of(page.text), headers={"Sec-Fetch-Site": "cross-site"}).status_code == 403
    )
    assert attempt_of(other.post("/lti/enter", data=fields_of(page.text)))
    assert other.post("/lti/enter", data=fields_of(page.text)).status_code == 401


def test_an_activity_with_no_experiment_waits_for_its_teacher(app, client, lms):
    plain = {f"{LTI}custom": []}
    assert "not chosen" in launch(TestClient(app), lms, claims=plain).text
    page = launch(client, lms, user="9", role="Instructor", claims=plain)
    client.post("/lti/choose", data=fields_of(page.text) | {"experiment": "window"})
    assert "Cold room" in launch(TestClient(app), lms, claims=plain).text


def test_a_public_url_is_used_behind_a_proxy(client, lms, configure):
    configure(public_url="https://lab.example/")
    response = client.get("/lti/login", params=lms.login_for(), follow_redirects=False)
    assert response.next_request.url.params["redirect_uri"] == "https://lab.example/lti/launch"
    assert all("Secure" in cookie for cookie in response.headers.get_list("set-cookie"))


def test_terms_changed_in_the_lms_are_followed_and_edits_made_here_are_kept(client, lms):
    def terms(**custom):
        launch(client, lms, role="Instructor", claims={f"{LTI}custom": {"experiment": "sphere", **custom}})
        return client.get("/api/v1/assignments").json()["assignments"][0]

    client.patch(f"/api/v1/assignments/{terms(due_at='2020-01-01T00:00:00Z')['id']}", json={"title": "Edited"})
    assert {"title": "Edited", "tries": 5, "due_at": None}.items() <= terms(tries="5").items()


def test_a_known_key_still_works_while_the_key_set_cannot_be_fetched(client, lms, monkeypatch):
    launch(client, lms)
    monkeypatch.setattr("app.lti.login.KEYS_KEPT_S", 0)
    lms.on_jwks = lambda request: (503, "", {})
    assert attempt_of(launch(client, lms))
