"""Backups, damaged databases, moving house, overload and the demo."""

import asyncio
import resource
import signal
import sqlite3
import subprocess
from contextlib import closing

import httpx
import pytest
from sqlalchemy import text

from app import commands
from app.course import keys
from app.course._sqlite_files import checked_revision
from app.course.store import REVISION, Store, StoreUnavailableError
from app.errors import LabError
from app.settings import Settings
from app.web import _admission
from tests.course.test_upgrades import DUMPS
from tests.support.servers import Lab, until


def settings_in(folder):
    return Settings(data_dir=folder, database_url=None)


def dumped(file, dump=DUMPS[0]):
    file.parent.mkdir(exist_ok=True)
    with closing(sqlite3.connect(file)) as old:
        old.executescript(dump.read_text(encoding="utf-8"))
    return file


def test_a_backup_onto_a_full_disk_leaves_nothing_and_can_be_tried_again(tmp_path):
    def fill_the_disk():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (40_000, 40_000))

    lab, backup = Lab(dumped(tmp_path / "data/lab.sqlite3").parent), tmp_path / "backup"
    failed = subprocess.run(
        [lab.command, "backup", backup], env=lab.environment, preexec_fn=fill_the_disk, capture_output=True, text=True
    )
    assert ("could not be written" in failed.stderr, [one.name for one in tmp_path.iterdir()]) == (True, ["data"])
    backup.touch()  # as the first release left it
    commands.backup(settings_in(lab.data_dir), backup)
    assert (checked_revision(backup), backup.stat().st_mode & 0o777) == ("0001", 0o600)
    with pytest.raises(FileExistsError):
        commands.backup(settings_in(lab.data_dir), backup)
    with pytest.raises(LabError, match="no database"):
        commands.backup(settings_in(tmp_path / "mistyped"), tmp_path / "other")


@pytest.mark.parametrize(
    "damage",
    [
        lambda data: b"",
        lambda data: data[: len(data) // 2],
        lambda data: b"text" * 99,
        lambda data: data[:-8192] + bytes(8192),
    ],
    ids=["empty", "cut short", "no database", "zeroed"],
)
def test_a_database_that_is_not_whole_is_refused_and_left_alone(tmp_path, damage):
    file = dumped(tmp_path / "lab.sqlite3", DUMPS[-1])
    file.write_bytes(damaged := damage(file.read_bytes()))
    with pytest.raises(LabError, match="not a whole database"):
        commands.list_keys(settings_in(tmp_path))
    assert file.read_bytes() == damaged


def test_sqlite_is_backed_up_before_a_migration_and_only_then(tmp_path):
    file = dumped(tmp_path / "lab.sqlite3")
    for _ in range(2):
        commands.list_keys(settings_in(tmp_path))
    assert [checked_revision(one) for one in (file, *tmp_path.glob("*.backup"))] == [REVISION, "0001"]


@pytest.mark.parametrize(
    ("name", "stray"), [("a?b", "a"), ("a%20b", "a b/lab.sqlite3"), ("a#b c", "a#b c/lab.sqlite3")]
)
def test_the_database_is_in_its_folder_whatever_that_is_named_and_a_strayed_one_is_brought_back(tmp_path, name, stray):
    with closing(sqlite3.connect(dumped(tmp_path / stray))) as old:
        labels = [label for (label,) in old.execute("SELECT label FROM keys")]
    store = commands._open(settings_in(tmp_path / name))
    assert (store.file, [key.label for key in keys.list_keys(store)]) == (tmp_path / name / "lab.sqlite3", labels)
    assert labels
    store.engine.dispose()
    store.file.unlink()
    assert keys.list_keys(commands._open(settings_in(tmp_path / name))) == []


def test_a_copy_into_someone_else_s_database_or_a_wrong_one_is_refused(tmp_path, postgres):
    dumped(tmp_path / "lab.sqlite3", DUMPS[-1])
    with Store(url := postgres.new_database()).writing() as connection:
        connection.execute(text("CREATE TABLE books (title text)"))
    for target, words in ((url, "such as books"), (f"{url}x", "Check its URL")):
        with pytest.raises(LabError, match=words):
            commands.copy_database(settings_in(tmp_path), target)


@pytest.mark.parametrize(
    ("url", "words"),
    [("sqlite://a/b", "must be"), ("sqlite:///a/b", "no folder"), ("sqlite:///a?b", "%3F"), ("sqlite://", "must be")],
)
def test_a_copy_to_a_mistyped_file_is_refused_and_makes_nothing(tmp_path, monkeypatch, url, words):
    dumped(tmp_path / "data/lab.sqlite3", DUMPS[-1])
    monkeypatch.chdir(tmp_path)
    with pytest.raises(LabError, match=words):
        commands.copy_database(settings_in(tmp_path / "data"), url)
    with pytest.raises(LabError, match="no database at"):
        commands.copy_database(settings_in(tmp_path / "typo"), "sqlite:///copy")
    with pytest.raises(LabError, match="a folder’s"):
        commands.backup(settings_in(tmp_path / "data"), "backups/")
    assert [one.name for one in tmp_path.iterdir()] == ["data"]


def test_a_held_row_in_postgresql_is_not_waited_for(postgres, monkeypatch):
    monkeypatch.setattr("app.course.store._LOCK_WAIT_S", 0.2)
    (store := Store(postgres.new_database())).migrate()
    store.secret("held")
    with store.writing() as holder:
        holder.execute(change := text("UPDATE secrets SET value = 'x'"))
        with pytest.raises(StoreUnavailableError), store.writing() as other:
            other.execute(change)


def test_everything_is_copied_to_postgresql_and_back(tmp_path, postgres):
    def contents(file):
        with closing(sqlite3.connect(file)) as connection:
            tables = [name for (name,) in connection.execute("SELECT name FROM sqlite_master WHERE type = 'table'")]
            return {
                name: {frozenset(zip([one[0] for one in rows.description], row, strict=True)) for row in rows}
                for name in tables
                for rows in [connection.execute(f"SELECT * FROM {name}")]
            }

    file, url = dumped(tmp_path / "lab.sqlite3", DUMPS[-1]), postgres.new_database()
    commands.copy_database(settings_in(tmp_path), url)
    with pytest.raises(LabError, match="in use already"):
        commands.copy_database(settings_in(tmp_path), url)
    commands.copy_database(Settings(database_url=url), f"sqlite:///{tmp_path}/back")
    assert contents(tmp_path / "back") == contents(file)
    assert contents(file)["legs"]


def test_past_capacity_the_rest_is_shed_before_answers_and_a_form_never_is(monkeypatch):
    monkeypatch.setattr(_admission, "_TURN_S", 60)
    monkeypatch.setattr(_admission, "_PATIENCE_S", (None, 60, 0.01))
    monkeypatch.setattr(_admission, "_URGENT_S", 0)
    served = []

    async def scene():
        async def stalled(scope, receive, send):
            served.append(scope["path"].rpartition("/")[2])
            await going.wait()
            await _admission.Response()(scope, receive, send)

        going = asyncio.Event()
        client = httpx.AsyncClient(
            transport=httpx.ASGITransport(_admission.Admission(stalled, 2)), base_url="http://lab"
        )
        kept = [
            client.get("/first"),
            client.get("/first"),
            client.post("/api/v1/attempts/a/worksheet/Q"),
            client.post("/join/form", headers={"Accept": "text/html"}),
        ]
        kept = list(map(asyncio.create_task, kept))
        await asyncio.sleep(0.01)
        shed = await asyncio.gather(client.post("/api/v1/attempts/a/controls"), client.get("/page"))
        going.set()
        return shed, await asyncio.gather(*kept, client.get("/healthz"))

    (call, page), kept = asyncio.run(scene())
    assert (call.json()["status"], page.status_code, page.headers["Refresh"]) == (503, 503, page.headers["Retry-After"])
    assert {one.status_code for one in kept} == {200}
    assert [name for name in served if name != "healthz"] == ["first", "first", "form", "Q"]


def test_the_short_way_to_convection_answers_as_the_route_does(client):
    case = {"body": {"shape": "sphere", "diameter_m": 0.05}, "ambient_c": 20, "power_w": 5}
    short, routed = (client.post(f"/api/v1/convection{query}", json=case) for query in ("", "?figures=false"))
    assert (short.content, dict(short.headers)) == (routed.content, dict(routed.headers))


def test_static_files_are_sent_in_the_best_encoding_that_is_accepted(client):
    replies = [
        client.get("/static/any/js/api.js", headers={"Accept-Encoding": one})
        for one in ("gzip, br", "br;q=0, gzip", "")
    ]
    assert [one.headers.get("Content-Encoding") for one in replies] == ["br", "gzip", None]
    assert len({one.text for one in replies}) == 1


def test_the_demo_serves_a_class_and_leaves_nothing_behind(tmp_path):
    lab = Lab(tmp_path, database_url="postgresql://must-not-be-used")
    command, environment = [lab.command, "demo", "--port", str(lab.port)], lab.environment | {"TMPDIR": str(tmp_path)}
    with subprocess.Popen(command, env=environment, stdout=subprocess.PIPE, text=True) as lab.process:
        try:
            client = lab.client(lab.process.stdout.readline().strip())
            until(lambda: lab._is_ready(client))
            labs = client.get("/api/v1/assignments").json()["assignments"]
            students = client.get(f"/api/v1/assignments/{labs[-1]['id']}/class").json()["students"]
        finally:
            lab.process.terminate()
    assert (len(labs), len(students), list(tmp_path.iterdir())) == (3, 30, [])
    assert {"not_started", "worksheet", "finished"} <= {one["step"] for one in students}
