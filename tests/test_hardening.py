import json
import logging
import shutil
import subprocess
import sys
import time
from pathlib import Path

import pytest
from fastapi.testclient import TestClient
from sqlalchemy import event

from app.api.examples import SWEEP
from app.course.store import Store
from app.logs import WithoutValues
from app.main import create_app
from app.settings import Settings
from app.web import throttle
from tests.support.journeys import Journey
from tests.support.servers import Lab, postgres_programs


def is_unavailable(response):
    return (response.status_code, response.headers.get("retry-after"), "database" in response.text) == (503, "5", True)


def test_schemathesis_finds_no_500_and_no_breach_of_the_schema(tmp_path):
    with Lab(tmp_path) as lab, lab.client(key := lab.run("keys", "create", "Fuzz")) as client:
        made = client.post("/api/v1/assignments", json={"experiment": "sphere"}).json()
        learner = client.post(f"/api/v1/assignments/{made['id']}/attempts", json={"learner_id": "1"})
        journey = Journey(client, learner.json()["id"])
        journey.start_worksheet()
        known = {"attempt_id": journey.id, "assignment_id": made["id"], "item": "Q", "question": "gap"}
        known["course_id"] = made["course_id"]
        (tmp_path / "schemathesis.toml").write_text(
            "[parameters]\n" + "".join(f'{name} = "{value}"\n' for name, value in known.items())
        )
        checks = "not_a_server_error,status_code_conformance,content_type_conformance,response_schema_conformance"
        command = [Path(sys.executable).parent / "schemathesis", "run", f"{lab.url}/openapi.json", f"--checks={checks}"]
        command += ["--seed=1", "--max-examples=8", "--phases=examples,fuzzing", "--suppress-health-check=all"]
        command += [
            f"--header=Authorization: Bearer {key}",
            "--exclude-operation-id-regex=^(delete_assignment|delete_attempt|give_another_go)$",
            "--generation-database=none",
        ]
        run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
        assert run.returncode == 0, run.stdout[-5000:]
        assert key not in lab.log.read_text()


def with_half_a_surrogate(value):
    """Copies of a request, with each text and each name in turn broken."""
    if isinstance(value, str):
        yield value + "\ud83d"
    for name, part in value.items() if isinstance(value, dict) else ():
        yield value | {f"{name}\ud83d": part}
        yield from (value | {name: broken} for broken in with_half_a_surrogate(part))


def test_every_example_in_the_reference_works_in_order(app, new_teacher):
    teacher = new_teacher()
    course = teacher.post("/api/v1/courses", json={"title": "Examples"}).json()
    terms = {"experiment": "sphere", "course_id": course["id"], "questions": [{"text": "Why?"}]}
    made = teacher.post("/api/v1/assignments", json=terms).json()
    journey = Journey(
        teacher, teacher.post(f"/api/v1/assignments/{made['id']}/attempts", json={"learner_id": "1"}).json()["id"]
    )
    journey.start_worksheet()
    known = {"attempt_id": journey.id, "assignment_id": made["id"], "course_id": course["id"], "item": "Q"}
    known |= {"question": "gap", "test": "post-test", "own_question": made["questions"][0]["key"]}
    codes = {"JOIN_CODE": made["join_url"].split("/")[-1], "RESUME_CODE": journey.get()["resume_code"]}
    for path, operations in app.openapi()["paths"].items():
        for method, operation in operations.items():
            for media, content in list(operation.get("requestBody", {}).get("content", {}).items())[:1]:
                example = content["example"]
                body = (
                    {"content": example}
                    if media == "text/plain"
                    else {"json": {name: codes.get(str(value), value) for name, value in example.items()}}
                )
                if path.endswith("/runs"):
                    body = {"json": {"time_s": 2e6}}  # this attempt's clock is already past the example's
                fresh = {"attempt_id": Journey.practice(teacher, edition=2).id} if path.endswith("/prediction") else {}
                assert teacher.request(method, path.format(**known | fresh), **body).is_success, path
                for broken in with_half_a_surrogate(body.get("json", {})):
                    sent = {"content": json.dumps(broken), "headers": {"Content-Type": "application/json"}}
                    assert teacher.request(method, path.format(**known), **sent).status_code == 422, (path, broken)


def test_a_full_disk_gives_503_loses_nothing_and_recovers(tmp_path):
    app = create_app(Settings(data_dir=tmp_path, database_url=None))
    journey, store = Journey.practice(TestClient(app)).take_readings(), app.state.store

    def fill(connection, *_):
        connection.execute("PRAGMA max_page_count = 1")  # SQLite then fails as it does on a full disk

    event.listen(store.engine, "checkout", fill)
    refused = next(
        reply
        for volts in range(30)
        if not (reply := journey.send("/controls", time_s=0, controls={"voltage_v": volts})).is_success
    )
    assert is_unavailable(refused)
    assert len(journey.get("/bench")["runs"]) == 2
    event.remove(store.engine, "checkout", fill)
    store.engine.dispose()
    assert journey.post("/controls", time_s=0, controls={"voltage_v": 33})["controls"]["voltage_v"] == 33


def test_a_lost_sqlite_file_gives_503_until_it_is_back(tmp_path):
    client = TestClient(create_app(Settings(data_dir=tmp_path / "data", database_url=None)))
    journey = Journey.practice(client)
    (tmp_path / "data").rename(tmp_path / "away")
    assert all(
        map(
            is_unavailable,
            [journey.send("/runs", time_s=0), client.get("/healthz"), client.get("/experiments/sphere/bench")],
        )
    )
    assert client.get("/calculators/wall").is_success
    (tmp_path / "away").rename(tmp_path / "data")
    assert len(journey.post("/runs", time_s=0)["runs"]) == 1


def test_a_lost_postgresql_gives_503_until_it_is_back(tmp_path, postgres):
    client = TestClient(create_app(Settings(data_dir=tmp_path, database_url=postgres.new_database())))
    journey = Journey.practice(client).take_readings()
    postgres.stop()
    try:
        assert all(map(is_unavailable, [journey.send("/worksheet"), client.get("/healthz")]))
    finally:
        postgres.start()
    assert journey.post("/worksheet")["run"]["number"] == 1


def test_a_backup_taken_while_serving_restores_everything(tmp_path, database_url, request):
    """The procedure of docs/deployment.md."""
    backup, is_sqlite = tmp_path / "backup", database_url.startswith("sqlite")
    with Lab(tmp_path, database_url=database_url) as lab, lab.client() as client:
        journey = Journey.practice(client).finish()
        before = journey.get("/report"), journey.get("/bench"), client.get("/lti/jwks").json()
        if is_sqlite:
            lab.run("backup", str(backup))
        else:
            subprocess.run(
                [postgres_programs() / "pg_dump", "--format=custom", f"--file={backup}", database_url], check=True
            )
        journey.post("/runs", time_s=2e6)
        lab.kill()
        if is_sqlite:
            for file in tmp_path.glob("lab.sqlite3*"):
                file.unlink()
            shutil.copy(backup, tmp_path / "lab.sqlite3")
        else:
            lab.environment["CONVECTION_LAB_DATABASE_URL"] = database_url = request.getfixturevalue(
                "postgres"
            ).new_database()
            subprocess.run([postgres_programs() / "pg_restore", f"--dbname={database_url}", backup], check=True)
        lab.start()
        assert (journey.get("/report"), journey.get("/bench"), client.get("/lti/jwks").json()) == before


def test_heavy_routes_are_limited_for_each_address(app, monkeypatch):
    now = time.time()
    monkeypatch.setattr(time, "time", lambda: now)
    monkeypatch.setattr(throttle, "PER_MINUTE", 1)
    replies = [
        TestClient(app, client=(f"192.0.2.{host}", 1)).post("/api/v1/wall/gap-sweep", json=SWEEP) for host in (7, 7, 8)
    ]
    assert [reply.status_code for reply in replies] == [200, 429, 200]


def test_every_response_has_a_strict_policy(client):
    for path in ("/", "/docs", "/nothing", "/api/v1/materials", "/attempts/%00/bench"):
        policy = client.get(path).headers["content-security-policy"]
        assert policy.startswith("default-src 'self';")
        assert ("script-src" in policy, "unsafe-eval" in policy) == (False, False)


def test_a_logged_fault_quotes_no_data(tmp_path):
    name = "Student " + "Name"
    try:
        with Store(f"sqlite:///{tmp_path}/x").writing():
            int(name)
    except ValueError:
        logged = WithoutValues().format(logging.makeLogRecord({"msg": "Failed", "exc_info": sys.exc_info()}))
    assert ("ValueError" in logged, "test_hardening.py" in logged, name in logged) == (True, True, False)


@pytest.mark.parametrize(
    ("setting", "words"),
    [
        ({"database_url": "mysql://x"}, "sqlite:///"),
        ({"database_url": "what"}, "sqlite:///"),
        ({"public_url": "lab.example"}, "CONVECTION_LAB_PUBLIC_URL"),
    ],
)
def test_a_bad_setting_stops_the_command_with_a_sentence(tmp_path, setting, words):
    with pytest.raises(subprocess.CalledProcessError) as failure:
        Lab(tmp_path, **setting).run("serve")
    assert (words in failure.value.stderr, "Traceback" in failure.value.stderr) == (True, False)
