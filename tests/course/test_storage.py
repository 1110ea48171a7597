import contextlib
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import httpx
import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from fastapi.testclient import TestClient
from sqlalchemy import text

from app.course import tables
from app.course.housekeeping import remove_expired
from app.course.store import REVISION
from app.errors import LabError
from tests.support.journeys import Journey
from tests.support.servers import Lab, until


def test_the_migrations_make_the_tables_that_the_code_uses(on_each_database):
    with on_each_database.reading() as connection:
        context = MigrationContext.configure(connection)
        assert (context.get_current_revision(), compare_metadata(context, tables.metadata)) == (REVISION, [])


def test_workers_that_start_together_migrate_once_and_share_a_secret(database_url):
    script = (
        "import sys, alembic.command; from app.course.store import Store; store = Store(sys.argv[1]);"
        "print('ready', flush=True); input(); store.migrate(); print(store.secret('s'))"
    )
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    workers = [subprocess.Popen([sys.executable, "-c", script, database_url], **pipes) for _ in range(3)]
    assert [worker.stdout.readline() for worker in workers] == ["ready\n"] * 3
    for worker in workers:
        print(file=worker.stdin, flush=True)
    assert len({worker.communicate()[0] for worker in workers}) == 1
    assert [worker.returncode for worker in workers] == [0, 0, 0]


def test_a_database_from_a_newer_release_is_left_alone(on_each_database):
    with on_each_database.writing() as connection:
        connection.execute(text("UPDATE alembic_version SET version_num = '9999'"))
    with pytest.raises(LabError, match="newer"):
        on_each_database.migrate()


@pytest.mark.usefixtures("on_each_database")
def test_double_clicks_and_two_tabs_neither_lose_nor_double_anything(client):
    journey = Journey.practice(client)
    answers = journey.start_worksheet()
    actions = [(f"/worksheet/{key}", {"answer": answer}) for key, answer in answers.items() if key != "Q"]
    actions += [("/worksheet/Q", {"answer": 123})] * 4 + [("/runs", {"time_s": 1_050_000})] * 4
    with ThreadPoolExecutor(8) as pool:
        assert all(pool.map(lambda action: journey.send(action[0], **action[1]).is_success, actions))
    sheet = journey.get("/worksheet")
    assert [len(item["tries"]) for item in sheet["items"]] == [1] * len(answers)
    assert len(journey.get("/bench")["runs"]) == 3
    with ThreadPoolExecutor(6) as pool:
        statuses = list(pool.map(lambda wrong: journey.send("/worksheet/Q", answer=wrong).status_code, range(200, 206)))
    assert sorted(statuses) == [200, 200, 409, 409, 409, 409]


def test_what_was_acknowledged_survives_kill_9(tmp_path, database_url):
    acknowledged = []

    def keep_changing(journey):
        with contextlib.suppress(httpx.TransportError):
            for number in range(1, 1000):
                journey.post("/controls", time_s=number, controls={"voltage_v": number % 40})
                acknowledged.append(number)

    with Lab(tmp_path, database_url=database_url) as lab, lab.client() as client:
        journey = Journey.practice(client).finish()
        student = threading.Thread(target=keep_changing, args=[journey])
        student.start()
        until(lambda: len(acknowledged) > 10)
        lab.kill()
        student.join()
        lab.start()
        assert journey.get()["score"] == 100
        assert journey.get("/bench")["trajectory"]["revision"] - 2 - acknowledged[-1] in (0, 1)


def test_old_practice_expires_and_assigned_work_does_not(client, new_teacher, on_each_database, monkeypatch):
    old, teacher = Journey.practice(client), new_teacher()
    made = teacher.post("/api/v1/assignments", json={"experiment": "sphere"}).json()
    assigned = teacher.post(f"/api/v1/assignments/{made['id']}/attempts", json={"learner_id": "s"}).json()
    now = time.time()
    monkeypatch.setattr(time, "time", lambda: now + 91 * 86_400)
    recent = Journey.practice(client)
    remove_expired(on_each_database, 90)
    assert [client.get(journey.path).status_code for journey in (old, recent)] == [404, 200]
    assert teacher.get(f"/api/v1/attempts/{assigned['id']}").is_success


@pytest.mark.usefixtures("on_each_database")
def test_new_attempts_are_limited_for_each_address(app, configure, monkeypatch):
    now = time.time()
    monkeypatch.setattr(time, "time", lambda: now)  # so that the hour cannot turn

    def start(address):
        return TestClient(app, client=(address, 1)).post("/api/v1/attempts", json={"experiment": "sphere"})

    configure(attempts_per_hour=2)
    replies = [start(f"2001:db8::{host}") for host in range(3)]
    assert [reply.status_code for reply in [*replies, start("192.0.2.1")]] == [201, 201, 429, 201]
    assert 0 < int(replies[-1].headers["retry-after"]) <= 3600
