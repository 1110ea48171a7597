"""What happens to a course after its first week. The lab never lowers a gradebook's grade as a side effect."""

import re
import time

import pytest
from fastapi.testclient import TestClient

from app.course.housekeeping import remove_expired
from app.lti.platforms import list_platforms, widen_platform
from tests.lti.people import Student, class_page, pick
from tests.support.lms import AGS, LTI, RESULT, ROLE, SCORE, SUBMISSION, fields_of, launch

pytestmark = pytest.mark.usefixtures("on_each_database")

DUE, HISTORY, GROUPS = "$ResourceLink.submission.endDateTime", "$Context.id.history", "$Moodle.Person.userGroupIds"
ADMIN = "http://purl.imsglobal.org/vocab/lis/v2/institution/person#Administrator"
READING = pytest.mark.parametrize("scopes", [(SCORE, RESULT), (SCORE,)], ids=["readable", "unreadable"])


def api(page):
    return page.url.path.replace("/instructor", "/api/v1")


@pytest.fixture
def later(monkeypatch):
    """Moves the clock on."""
    real, ahead = time.time, [0]
    monkeypatch.setattr(time, "time", lambda: real() + ahead[0])
    return lambda seconds: ahead.__setitem__(0, ahead[0] + seconds)


@READING
def test_selecting_content_again_chooses_nothing_and_a_changed_experiment_lowers_no_grade(
    app, new_lms, deliver, scopes
):
    lms = new_lms(scopes=scopes)
    pick(app, lms, tries="5", send_grades="as_earned")
    Student(app, lms).earn(18)
    deliver()
    teacher, picker = class_page(app, lms, deep_link={"title": "Week 3"})
    assert re.findall(r'<option value="(.*?)" selected', picker.text) == ["", "5", "as_earned"]
    assert "“Week 3” is Sphere, with 1 student" in picker.text
    assert teacher.post("/lti/choose", data=fields_of(picker.text)).status_code == 422

    pick(app, lms, experiment="vertical-cylinder", send_grades="as_earned")
    anew = Student(app, lms)
    deliver()
    anew.earn()
    deliver()
    teacher, page = class_page(app, lms)
    assert (lms.grades, len(lms.scores), "has 90 % from before" in page.text) == ({"2": 90}, 1, True)
    teacher.post(f"{page.url.path}/resend?which=all")
    deliver()
    assert lms.grades == {"2": 90}
    teacher.post(f"{page.url.path}/replace-held")
    deliver()
    assert lms.grades == {"2": 4.1}


@pytest.mark.parametrize(
    ("scopes", "history"), [((SCORE, RESULT), HISTORY), ((SCORE,), "1"), ((SCORE,), HISTORY), ((SCORE,), "elsewhere")]
)
def test_a_restored_grade_is_kept_until_the_student_beats_it(app, new_lms, deliver, scopes, history):
    lms = new_lms(scopes=scopes)
    pick(app, lms, send_grades="as_earned")
    Student(app, lms).earn(18)
    deliver()
    lms.columns["2"] = dict(lms.grades)
    restored = {"course": "2", "link": "2", "variables": {HISTORY: history}}
    student = Student(app, lms, **restored).earn()
    deliver()
    assert (lms.columns["2"], "is holding 1 grade" in class_page(app, lms, **restored)[1].text) == ({"2": 90}, True)
    student.finish()
    deliver()
    assert lms.columns["2"] == {"2": 90 if history == "elsewhere" else 100}  # then only the teacher can know


@READING
def test_a_copied_course_keeps_the_design_and_its_new_students_are_graded(app, new_lms, deliver, scopes):
    lms = new_lms(scopes=scopes)
    pick(app, lms, send_grades="as_earned")
    teacher, page = class_page(app, lms)
    teacher.patch(api(page), json={"instructions": "Use two runs."})
    student = Student(app, lms, course="2", link="2", variables={HISTORY: "1"}).earn()
    deliver()
    assert (lms.columns["2"], student.journey.get()["instructions"]) == ({"2": 5}, "Use two runs.")


def test_reinstalling_keeps_the_class_and_the_student_s_work(app, new_lms, deliver):
    lms = new_lms(kind="canvas")
    student = Student(app, lms).finish()
    deliver()
    lms.deployment = "2"
    widen_platform(app.state.store, list_platforms(app.state.store)[0], ["2"], [])
    assert student.journey.id in launch(TestClient(app), lms).url.path
    deliver()
    assert (lms.grades, student.journey.id in class_page(app, lms)[1].text) == ({"2": 100}, True)


@pytest.mark.parametrize("allowed", [1, 0])
def test_canvas_gets_one_submission_on_finishing_or_else_the_grade_alone(app, new_lms, deliver, allowed):
    lms = new_lms(kind="canvas")
    lms.allowed_attempts = allowed
    student = Student(app, lms).earn()
    deliver()
    assert lms.submissions["2"] == 0
    student.finish()
    deliver()
    teacher, page = class_page(app, lms)
    teacher.post(f"{page.url.path}/resend?which=all")
    deliver()
    assert (lms.grades, lms.submissions["2"]) == ({"2": 100}, allowed)
    assert [score[SUBMISSION]["new_submission"] for score in lms.scores].count(True) == 1


def test_the_picker_s_default_sends_on_finishing_and_at_the_due_date(app, lms, deliver):
    pick(app, lms)
    _, finisher, _ = Student(app, lms).earn(), Student(app, lms, user="3").finish(), Student(app, lms, user="4")
    deliver()
    teacher, page = class_page(app, lms)
    assert (lms.grades, "1 unfinished" in page.text, finisher.journey.get()["finished"]) == ({"3": 100}, True, True)
    teacher.patch(api(page), json={"due_at": "2020-01-01T00:00:00Z"})
    deliver()
    assert lms.grades == {"2": 5, "3": 100}


def test_each_student_has_the_lms_s_due_date_unless_it_names_none(app, client, lms):
    pick(app, lms, due_at="2099-01-01T09:00")

    def due_at(**login):
        return client.get(f"/api/v1/attempts/{launch(client, lms, **login).url.path.split('/')[2]}").json()["due_at"]

    assert due_at(variables={DUE: "2020-05-01T23:59:00-06:00"}) == "2020-05-02T05:59:00Z"
    assert (
        "so the answers and the conclusion are closed"
        in client.get(
            client.get("/api/v1/student").json()["assignments"][0]["attempt_id"].join(["/attempts/", "/bench"])
        ).text
    )
    assert [due_at(user="3"), due_at(user="4", variables={DUE: "soon"}), due_at()] == ["2099-01-01T09:00:00Z"] * 3


def test_those_who_are_not_students_get_a_preview_outside_the_totals(app, lms, deliver):
    Student(app, lms).finish()
    teacher, page = class_page(app, lms)
    test_student = [f"{ROLE}Learner", "http://purl.imsglobal.org/vocab/lti/system/person#TestUser"]
    others = [
        Student(app, lms, user="5", role="Mentor"),
        Student(app, lms, user="6", claims={f"{LTI}roles": [ADMIN]}),
        Student(app, lms, user="7", claims={f"{LTI}roles": test_student}),
        switched := Student(app, lms, user="9"),
    ]
    for one in others:
        assert "This is a preview" in one.earn().journey.client.get(f"/attempts/{one.journey.id}/bench").text
    deliver()
    summary = teacher.get(api(page)).json()
    assert (summary["students"], summary["mean_score"], lms.grades) == (1, 100, {"2": 100})
    teacher.put(f"{switched.journey.path}/counted", json={"counted": True}).raise_for_status()
    deliver()
    assert lms.grades == {"2": 100, "9": 5}


def test_a_teacher_who_came_first_as_a_student_leaves_the_totals_and_an_admin_may_pick(app, client, lms):
    Student(app, lms, user="9")
    teacher, page = class_page(app, lms)
    assert teacher.get(api(page)).json()["students"] == 0
    assert "Choose an experiment" in launch(client, lms, user="6", deep_link=True, claims={f"{LTI}roles": [ADMIN]}).text


def test_a_refusal_can_be_dismissed(app, lms, deliver):
    Student(app, lms).earn()
    lms.learners.clear()
    deliver()
    teacher, page = class_page(app, lms)
    assert "switched role" in page.text
    assert "switched role" not in teacher.post(f"{page.url.path}/dismiss").text


def test_the_class_page_says_when_grades_go_nowhere(app, lms, deliver):
    assert "no grade column" in class_page(app, lms, claims={AGS: {"scope": [SCORE]}})[1].text
    lms.stores_grades = False
    Student(app, lms).earn()
    deliver()
    page = class_page(app, lms)[1].text
    assert ("no grade column" in page, "did not store it" in page) == (False, True)


@READING
def test_a_launch_or_resend_all_fills_a_gradebook_that_was_reset(app, new_lms, deliver, scopes):
    lms = new_lms(scopes=scopes)
    Student(app, lms).earn(), Student(app, lms, user="3").earn(2), Student(app, lms, user="4")
    deliver()
    lms.grades.clear()
    launch(TestClient(app), lms)
    deliver()
    assert lms.grades == {"2": 5}
    teacher, page = class_page(app, lms)
    teacher.post(f"{api(page)}/resend?everything=true")
    deliver()
    assert lms.grades == {"2": 5, "3": 10}


@pytest.mark.parametrize("by_hand", [70, 2])
def test_a_launch_leaves_a_grade_that_the_teacher_typed(app, lms, deliver, by_hand):
    Student(app, lms).earn()
    deliver()
    lms.grades["2"] = by_hand
    launch(TestClient(app), lms)
    deliver()
    assert lms.grades == {"2": by_hand}


def test_a_teacher_s_session_ends_when_idle_or_signed_out_and_holds_two_courses(app, lms, later):
    teacher, first = class_page(app, lms)
    second = launch(teacher, lms, user="9", role="Instructor", course="2", link="2")
    copied = TestClient(app, cookies=teacher.cookies)
    for _ in range(3):
        later(15 * 60)
        assert [teacher.get(page.url).status_code for page in (first, second)] == [200, 200]
    teacher.post("/instructor/sign-out")
    assert [browser.get(first.url).status_code for browser in (teacher, copied)] == [401, 401]
    later(-45 * 60)  # for the LMS's tokens
    idle, page = class_page(app, lms)
    later(21 * 60)
    assert "idle minutes" in idle.get(page.url).text


def test_switching_role_or_person_gives_up_the_class(app, lms):
    teacher, page = class_page(app, lms)
    launch(teacher, lms, user="9")
    assert teacher.get(page.url).status_code == 401
    launch(teacher, lms, user="9", role="Instructor")
    launch(teacher, lms, user="8", role="Instructor", course="2", link="2")
    assert teacher.get(page.url).status_code == 404


def test_canvas_s_assistants_cannot_delete_and_moodle_s_groups_are_sections(app, lms):
    pick(app, lms)
    student = Student(app, lms, variables={GROUPS: "12,15"})
    roles = [f"{ROLE}Instructor", f"{ROLE[:-1]}/Instructor#TeachingAssistant"]
    assistant, page = class_page(app, lms, user="8", claims={f"{LTI}roles": roles})
    assert [assistant.delete(path).status_code for path in (api(page), student.journey.path, "/api/v1/learners/2")] == [
        403
    ] * 3
    assert (
        assistant.put(f"{student.journey.path}/terms", json={"due_at": "2099-01-01T00:00:00Z"}).json()["acts"][0]["by"]
        == "User 8"
    )
    assert [assistant.get(f"{api(page)}/class?section=Group {group}").json()["matching"] for group in (15, 1)] == [1, 0]


def test_a_registry_s_list_shows_who_has_not_launched(app, lms):
    Student(app, lms)
    teacher, page = class_page(app, lms)
    course = teacher.get(api(page)).json()["course_id"]
    teacher.put(f"/api/v1/courses/{course}/roster", content="Id,Name,Section\n71,User 2,A\n72,Other,B\n73,Absent,B\n")
    launch(TestClient(app), lms, user="3", claims={f"{LTI}lis": {"person_sourcedid": "72"}})
    rows = teacher.get(f"{api(page)}/class").json()["students"]
    assert {row["student_id"]: bool(row["attempt_id"]) for row in rows} == {"71": True, "72": True, "73": False}


@pytest.mark.parametrize("what", ["assignment", "attempt"])
def test_what_is_deleted_can_be_restored_for_thirty_days_even_after_a_new_start(app, lms, deliver, later, what):
    first, other = Student(app, lms).earn(4), Student(app, lms, link="2").earn()
    deliver()
    teacher, page = class_page(app, lms)
    bin_path = f"/api/v1/courses/{teacher.get(api(page)).json()['course_id']}/deleted"
    path = api(page) if what == "assignment" else first.journey.path
    teacher.delete(path).raise_for_status()
    assert [one.journey.client.get(one.journey.path).status_code for one in (first, other)] == [404, 200]
    Student(app, lms).earn()
    deliver()
    assert lms.grades == {"2": 20}

    [deleted] = teacher.get(bin_path).json()["deleted"]
    teacher.post(f"{bin_path}/{deleted['id']}/restore").raise_for_status()
    assert first.journey.id in launch(TestClient(app), lms).url.path
    first.earn()
    deliver()
    assert (lms.grades, teacher.get(api(page)).json()["students"]) == ({"2": 25}, 1)

    teacher.delete(path)
    later(31 * 86_400)
    remove_expired(app.state.store, 90)
    later(-31 * 86_400)
    assert class_page(app, lms)[0].get(bin_path).json()["deleted"] == []


def test_erasing_a_person_is_immediate_and_takes_what_was_deleted_too(app, lms):
    first, second = Student(app, lms), Student(app, lms, link="2")
    teacher, page = class_page(app, lms)
    course = f"/api/v1/courses/{teacher.get(api(page)).json()['course_id']}"
    teacher.delete(first.journey.path)
    teacher.delete("/api/v1/learners/2").raise_for_status()
    assert teacher.get(second.journey.path).status_code == 404
    assert (teacher.get(f"{course}/deleted").json()["deleted"], teacher.get(f"{course}/roster").json()["students"]) == (
        [],
        [],
    )


def test_each_act_for_a_student_and_its_undoing_reach_the_gradebook(app, lms, deliver):
    pick(app, lms)
    student = Student(app, lms).earn(2)
    teacher, _ = class_page(app, lms)
    grades = []
    for method, body in (("PUT", {"marks": 0, "reason": "Copied"}), ("DELETE", None)):
        teacher.request(method, f"{student.journey.path}/overrides/Q", json=body).raise_for_status()
        deliver()
        grades.append(lms.grades["2"])
    again = teacher.post(f"{student.journey.path}/another-go", json={}).json()
    second = Student(app, lms)
    for items in (1, 2):
        second.earn(items)
        deliver()
        grades.append(lms.grades["2"])
    teacher.delete(f"{second.journey.path}/acts/{again['acts'][-1]['number']}").raise_for_status()
    deliver()
    assert [*grades, lms.grades["2"]] == [5, 10, 10, 15, 10]


def test_an_earlier_grade_is_put_back_if_the_lab_s_beats_it_and_then_falls(app, new_lms, deliver):
    lms = new_lms(scopes=(SCORE, RESULT))
    pick(app, lms, send_grades="as_earned")
    lms.grades["2"] = 8
    student, (teacher, _) = Student(app, lms).earn(), class_page(app, lms)
    seen = []
    for method, body in (("PUT", {"marks": 1, "reason": "Fair"}), ("DELETE", None)):
        teacher.request(method, f"{student.journey.path}/overrides/A", json=body).raise_for_status()
        deliver()
        seen.append(lms.grades["2"])
    assert seen == [10, 8]


def test_picking_again_keeps_an_old_activity_s_edition_and_a_variant_is_an_activity_of_its_own(app, lms):
    pick(app, lms)
    first = Student(app, lms).earn().journey.get()
    pick(app, lms, edition="2")
    assert Student(app, lms, resume=True).journey.get() == first
    pick(app, lms, experiment="sphere find-the-fault", edition="2")
    assert [Student(app, lms, resume=True).journey.get()[name] for name in ("edition", "variant")] == [
        2,
        "find-the-fault",
    ]


def test_marks_for_an_earlier_go_s_writing_reach_the_gradebook(app, lms, deliver):
    pick(app, lms)
    teacher, page = class_page(app, lms)
    teacher.patch(api(page), json={"conclusion_percent": 20}).raise_for_status()
    old = Student(app, lms).finish().journey
    old.client.put(f"{old.path}/conclusion", json={"text": "Radiation."})
    deliver()
    teacher.post(f"{old.path}/another-go", json={}).raise_for_status()
    points = {one["key"]: one["worth"] for one in teacher.get(f"{old.path}/assessment").json()["points"]}
    teacher.put(f"{old.path}/assessment", json={"points": points}).raise_for_status()
    before = lms.grades["2"]
    teacher.put(f"{api(page)}/release", json={"released": True})
    deliver()
    assert (before, lms.grades["2"]) == (80, 100)
