"""Each file in tests/stored is a dump of a database as a release left it. Add one for each format; change none.

with_lms/0001.sql is the first format again, with an LMS's rows. Its tool was reinstalled, which gave one student a
second, empty class and took their grade from 100 to 5.
"""

import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
from fastapi.testclient import TestClient

from app.course.store import REVISION, Store
from app.course.tables import outbox
from app.lti.outbound import Outbound
from app.lti.passback import Passback
from app.lti.signing import public_keys
from tests.lti.people import Student, class_page
from tests.support.journeys import Journey
from tests.support.lms import Lms
from tests.support.students import Student as Solver

STORED = Path(__file__).parents[1] / "stored"
DUMPS = sorted(STORED.glob("*.sql"))


def test_the_current_format_has_a_dump():
    assert DUMPS[-1].stem == REVISION


@pytest.fixture
def open_dump(app, tmp_path, monkeypatch, configure):
    """Serves a dump, with the mock in the place of its LMS. Gives the rows of a query on it as it was."""
    configure(lti_allow_private=True)
    store = Store(f"sqlite:///{tmp_path / 'old.sqlite3'}")
    monkeypatch.setitem(app.state._state, "store", store)

    def load(dump, query="SELECT 1"):
        with closing(sqlite3.connect(tmp_path / "old.sqlite3")) as old:
            old.executescript(dump.read_text(encoding="utf-8").replace("https://lms.example", lms.url))
            rows = old.execute(query).fetchall()
        store.migrate()
        return rows

    with Lms("http://testserver", lambda: public_keys(store), "canvas", "https://canvas.instructure.com") as lms:
        lms.client_id, load.lms = "stored", lms
        yield load
    store.engine.dispose()
    assert lms.faults == []


@pytest.mark.parametrize("dump", DUMPS, ids=lambda path: path.stem)
def test_finished_attempts_open_whole_and_their_benches_still_run(app, dump, open_dump):
    attempts = open_dump(dump, "SELECT id, assignment_id, experiment FROM attempts WHERE learner_id = 's-1'")
    teacher = TestClient(app, headers={"Authorization": "Bearer clk_stored"})
    [course] = teacher.get("/api/v1/courses").json()["courses"]

    assert len(attempts) == 4
    assert ",100.0,100.0,100.0,100.0" in teacher.get(f"/api/v1/courses/{course['id']}/grades.csv").text
    for attempt_id, assignment_id, slug in attempts:
        journey = Journey(teacher, attempt_id)
        assert {item["state"] for item in journey.get("/worksheet")["items"]} == {"correct"}
        assert len(journey.get("/bench")["runs"]) == (1 if slug == "composite-slab" else 2)
        assert "Radiation explains the gap." in teacher.get(f"{journey.path}/report").text
        assert ",100" in teacher.get(f"/api/v1/assignments/{assignment_id}/grades.csv").text
        assert not journey.post("/controls", time_s=0, controls={"on": False})["controls"]["on"]
        assert teacher.get(f"/api/v1/assignments/{assignment_id}/class").json()["students"][0]["step"] == "finished"


@pytest.mark.parametrize("dump", [STORED / "with_lms/0001.sql", *DUMPS[1:]], ids=lambda path: path.stem)
@pytest.mark.parametrize("deployment", ["1", "2"])
def test_an_lms_s_class_and_its_unfinished_work_carry_on_under_any_deployment(app, dump, deployment, open_dump):
    stored = open_dump(dump, "SELECT id FROM attempts WHERE learner_id IN ('2', '3')")
    lms = open_dump.lms
    lms.deployment = deployment
    lms.grades.update({"2": 5 if dump.stem == "0001" else 100, "3": 10})
    finished, working = (Student(app, lms, resume=True, user=user).journey for user in "23")
    assert (finished.get()["score"], working.get()["score"]) == (100, 10)
    givens = {one["key"]: one["value"] for one in working.get("/worksheet")["givens"]}
    assert working.answer("Ts", Solver().solve("sphere", givens)["Ts"])["state"] == "correct"
    assert working.client.delete(f"{working.path}/runs/2").status_code == 409

    with app.state.store.writing() as connection:
        connection.execute(outbox.update().values(not_before=0, stamp=0))
    Passback(app.state.store, Outbound(allow_private=True)).deliver_due()
    assert lms.grades == {"2": 100, "3": 15}
    teacher, page = class_page(app, lms)
    [assignment] = teacher.get("/api/v1/assignments").json()["assignments"]
    assert (assignment["send_grades"], finished.id in page.text, working.id in page.text) == ("as_earned", True, True)
    assert all(teacher.get(f"/attempts/{attempt_id}/report").is_success for (attempt_id,) in stored)
