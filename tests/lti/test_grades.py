import threading
import time

import pytest
from fastapi.testclient import TestClient
from sqlalchemy import select

from app.course.tables import outbox
from tests.lti.people import Student, class_page
from tests.support.lms import AGS, SCORE, launch
from tests.support.servers import until

pytestmark = pytest.mark.usefixtures("on_each_database")


@pytest.mark.parametrize("kind", ["moodle", "canvas"])
def test_the_page_the_api_and_the_gradebook_show_the_same_latest_score(app, new_lms, deliver, kind):
    lms = new_lms(kind=kind)
    student = Student(app, lms)
    deliver()
    assert lms.scores == []
    for rounds in (1, 2):
        for _ in range(rounds):
            student.earn()
        deliver()
    deliver()
    assert [score["scoreGiven"] for score in lms.scores] == [5, 15]
    assert (lms.grades, student.journey.get()["score"], lms.calls.count("token")) == ({"2": 15}, 15, 2)
    assert "15&nbsp;%" in student.journey.client.get(f"/attempts/{student.journey.id}/report").text


def test_the_latest_score_arrives_through_every_passing_trouble(app, lms, deliver):
    student = Student(app, lms)
    student.earn()
    lms.troubles = [
        (503, "", {}),
        (429, "", {}),
        (403, "403 Forbidden (Rate Limit Exceeded)", {}),
        (409, "", {}),
        (401, "", {}),
    ]
    lms.troubles.append((400, "Provided timestamp is before the last", {}))
    for _ in range(6):
        deliver()
    assert "Waiting" in class_page(app, lms)[1].text
    student.earn()
    deliver()
    stamps = [score["timestamp"] for score in lms.scores]
    assert (lms.grades, stamps) == ({"2": 10}, sorted(set(stamps)))


def test_a_score_waits_while_the_lms_is_down(app, lms, deliver, on_each_database):
    Student(app, lms).earn()
    lms.on_token = lambda request: (502, "<html>Bad gateway</html>", {})
    deliver()
    del lms.on_token
    deliver(waited=False)
    assert lms.grades == {}
    deliver()
    assert lms.grades == {"2": 5}


def test_throttling_pauses_every_grade_for_that_lms(app, lms, deliver, on_each_database, monkeypatch):
    monkeypatch.setattr("app.lti.passback.AT_ONCE", 1)
    for user in "23":
        Student(app, lms, user=user).earn()
    lms.troubles = [(429, "", {"Retry-After": "500"})]
    deliver()
    with on_each_database.reading() as connection:
        assert min(connection.scalars(select(outbox.c.not_before))) > time.time() + 400
    assert len(lms.scores) == 1


def test_a_slow_old_score_does_not_replace_a_newer_one(app, lms, deliver):
    student, release = Student(app, lms), threading.Event()
    student.earn()
    lms.troubles = [lambda: release.wait(20) and None]
    slow = threading.Thread(target=deliver)
    slow.start()
    until(lambda: lms.scores)
    student.earn()
    deliver(waited=False)
    assert len(lms.scores) == 1  # the lease holds
    deliver()
    release.set()
    slow.join()
    deliver()
    assert ([score["scoreGiven"] for score in lms.scores], lms.grades) == ([5, 10], {"2": 10})


@pytest.mark.parametrize("kind", ["moodle", "canvas"])
def test_a_permanent_refusal_is_shown_to_the_teacher_who_can_resend(app, new_lms, deliver, kind):
    lms = new_lms(kind=kind)
    Student(app, lms).earn()
    lms.learners.clear()
    deliver()
    deliver()
    teacher, page = class_page(app, lms)
    assert (len(lms.scores), "count this person as a student" in page.text, "[]" in page.text) == (1, True, False)
    lms.learners.add("2")
    teacher.post(f"{page.url}/resend")
    deliver()
    assert (lms.grades, "gradebook refused" in teacher.get(page.url).text) == ({"2": 5}, False)


def test_no_score_is_sent_for_a_non_student_or_to_an_unregistered_address(app, new_lms, deliver):
    lms, stranger = new_lms(), new_lms(registered=False)
    Student(app, lms, user="5", role="Mentor").earn()
    Student(
        app, lms, claims={AGS: {"scope": [SCORE], "lineitem": f"{stranger.url}/lineitems/1/lineitem?type_id=7"}}
    ).earn()
    deliver()
    assert (lms.calls.count("token"), stranger.scores) == (0, [])
    assert "lti allow" in class_page(app, lms)[1].text


def test_marks_earned_before_there_was_a_grade_column_follow(app, lms, deliver):
    Student(app, lms, claims={AGS: None}).earn()
    launch(TestClient(app), lms)
    deliver()
    assert lms.grades == {"2": 5}


def test_tenants_never_get_each_others_tokens(app, new_lms, deliver):
    tenants = [new_lms(kind="canvas", issuer="https://canvas.instructure.com") for _ in range(2)]
    for lms in tenants:
        Student(app, lms).earn()
        deliver()
    assert [lms.grades for lms in tenants] == [{"2": 5}, {"2": 5}]


def test_a_mark_and_its_grade_are_one_transaction(app, lms, on_each_database):
    student = Student(app, lms)
    with on_each_database.writing() as connection:
        connection.exec_driver_sql("ALTER TABLE outbox RENAME TO elsewhere")
    with pytest.raises(Exception, match=r"outbox|database"):
        student.earn()
    assert student.journey.get()["score"] == 0


def test_a_token_that_is_refused_for_good_is_shown_as_a_refusal(app, lms, deliver):
    Student(app, lms).earn()
    lms.on_token = lambda request: (400, {"error": "invalid_client"}, {})
    deliver()
    assert "gradebook refused" not in class_page(app, lms)[1].text
    for _ in range(10):
        deliver()
    assert "gradebook refused" in class_page(app, lms)[1].text


def test_an_attempt_at_a_replaced_experiment_no_longer_writes_the_grade(app, lms, deliver):
    old = Student(app, lms)
    old.earn()
    deliver()
    lms.items.append({"custom": {"experiment": "window"}})
    launch(TestClient(app), lms)
    old.earn()
    deliver()
    assert [score["scoreGiven"] for score in lms.scores] == [5]
