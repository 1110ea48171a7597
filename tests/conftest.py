import os

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import random
import secrets
from contextlib import ExitStack
from pathlib import Path

import pytest
from fastapi.testclient import TestClient
from hypothesis import HealthCheck, settings

from app.course.keys import create_key
from app.course.store import Store
from app.lti.platforms import Platform, add_platform
from app.lti.signing import public_keys
from app.main import create_app
from app.settings import Settings
from tests.support.lms import Lms
from tests.support.servers import Postgres, postgres_programs

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


def _deal_rigs(name):
    """A test gets the same rigs every time. Set TEST_SEED to a number to try others."""
    secrets.randbits = random.Random(f"{os.environ.get('TEST_SEED', '1')} {name}").getrandbits


@pytest.hookimpl(tryfirst=True)
def pytest_fixture_setup(fixturedef, request):
    _deal_rigs(f"{fixturedef.argname} {request.node.nodeid}")


@pytest.hookimpl(tryfirst=True)
def pytest_runtest_call(item):
    _deal_rigs(item.nodeid)


@pytest.fixture(scope="session", autouse=True)
def _one_rig_on_real_servers():
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("PYTHONPATH", str(Path(__file__).parent / "support/one_rig"), prepend=os.pathsep)
        yield


@pytest.fixture(scope="session")
def app(tmp_path_factory):
    return create_app(Settings(data_dir=tmp_path_factory.mktemp("data"), database_url=None))


@pytest.fixture
def client(app):
    return TestClient(app)


@pytest.fixture
def configure(app, monkeypatch):
    """Change the shared application's settings for one test."""
    return lambda **changes: monkeypatch.setitem(
        app.state._state, "settings", app.state.settings.model_copy(update=changes)
    )


@pytest.fixture
def new_teacher(app):
    """Makes a client that has a key of its own."""

    def make():
        key_id, key = create_key(app.state.store, "Test")
        teacher = TestClient(app, headers={"Authorization": f"Bearer {key}"})
        teacher.key_id, teacher.key = key_id, key
        return teacher

    return make


@pytest.fixture(scope="session")
def postgres():
    if postgres_programs() is None and not os.environ.get("CI"):
        pytest.skip("PostgreSQL is not installed")
    with Postgres() as server:
        yield server


@pytest.fixture(params=["sqlite", "postgresql"])
def database_url(request, tmp_path):
    if request.param == "sqlite":
        return f"sqlite:///{tmp_path / 'lab.sqlite3'}"
    return request.getfixturevalue("postgres").new_database()


@pytest.fixture
def on_each_database(app, database_url, monkeypatch):
    """Runs a test twice, with the shared application on an empty database of each kind."""
    store = Store(database_url)
    store.migrate()
    monkeypatch.setitem(app.state._state, "store", store)
    yield store
    store.engine.dispose()


@pytest.fixture
def new_lms(app, configure):
    """Makes an LMS on loopback. The test fails if the lab ever sends it anything that it must refuse."""
    configure(lti_allow_private=True)
    made = []

    def make(registered=True, **options):
        made.append(
            lms := servers.enter_context(Lms("http://testserver", lambda: public_keys(app.state.store), **options))
        )
        if registered:
            add_platform(app.state.store, Platform(**lms.registration))
        return lms

    with ExitStack() as servers:
        yield make
    assert [fault for lms in made for fault in lms.faults] == []


@pytest.fixture
def lms(new_lms):
    return new_lms()
