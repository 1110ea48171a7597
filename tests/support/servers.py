"""Real servers on loopback, for tests and benchmarks: the lab, and a PostgreSQL of its own."""

import os
import secrets
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import httpx
import psycopg

COMMAND = str(Path(sys.executable).parent / "convection-lab")


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def until(condition, seconds=30):
    """The condition's first true value."""
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, "It did not happen in time."
        time.sleep(0.02)
    return found


class Lab:
    def __init__(self, data_dir, workers=1, command=COMMAND, **settings):
        self.port, self.workers, self.command, self.data_dir = free_port(), workers, command, Path(data_dir)
        self.url, self.log = f"http://127.0.0.1:{self.port}", self.data_dir / f"{self.port}.log"
        inherited = {name: value for name, value in os.environ.items() if not name.startswith("CONVECTION_LAB_")}
        given = {"data_dir": data_dir, **settings}
        self.environment = inherited | {f"CONVECTION_LAB_{name.upper()}": str(value) for name, value in given.items()}

    def start(self):
        command = [self.command, "serve", "--port", str(self.port), "--workers", str(self.workers)]
        with self.log.open("ab") as log:
            self.process = subprocess.Popen(
                command, env=self.environment, cwd=self.data_dir, stdout=log, stderr=log, start_new_session=True
            )
        with self.client() as client:
            until(lambda: self._is_ready(client))
        return self

    def _is_ready(self, client):
        assert self.process.poll() is None, self.log.read_text()
        try:
            return client.get("/healthz").is_success
        except httpx.TransportError:
            return False

    def kill(self):
        """As kill -9 does."""
        if self.process.poll() is None:
            os.killpg(self.process.pid, signal.SIGKILL)
        self.process.wait()

    def run(self, *arguments):
        return subprocess.run(
            [self.command, *arguments], env=self.environment, capture_output=True, text=True, check=True
        ).stdout.strip()

    def client(self, key=None, **options):
        headers = {"Authorization": f"Bearer {key}"} if key else {}
        return httpx.Client(base_url=self.url, headers=headers, trust_env=False, verify=False, timeout=30, **options)

    __enter__ = start

    def __exit__(self, *_):
        self.kill()


def postgres_programs():
    on_path = shutil.which("initdb")
    found = [*Path("/usr/lib/postgresql").glob("*/bin"), *([Path(on_path).resolve().parent] if on_path else [])]
    return next((folder for folder in found if (folder / "initdb").exists()), None)


class Postgres:
    def __init__(self):
        self.port, self.folder = free_port(), Path(tempfile.mkdtemp(prefix="lab-postgres-"))
        self.user = "nobody" if os.geteuid() == 0 else None  # it refuses to run as root
        if self.user:
            shutil.chown(self.folder, self.user)

    def run(self, program, *arguments):
        subprocess.run(
            [postgres_programs() / program, *arguments],
            user=self.user,
            cwd=self.folder,
            check=True,
            stdout=subprocess.DEVNULL,
        )

    def start(self):
        options = f"-p {self.port} -k {self.folder} -c listen_addresses=127.0.0.1"
        self.run("pg_ctl", "start", "-w", "-D", "data", "-l", "log", "-o", options)

    def stop(self):
        self.run("pg_ctl", "stop", "-w", "-D", "data", "-m", "immediate")

    def new_database(self):
        name, server = f"lab_{secrets.token_hex(4)}", f"postgresql://lab@127.0.0.1:{self.port}"
        with psycopg.connect(f"{server}/postgres", autocommit=True) as connection:
            connection.execute(f"CREATE DATABASE {name}")
        return f"{server}/{name}"

    def __enter__(self):
        self.run("initdb", "-D", "data", "-U", "lab", "-A", "trust", "-E", "UTF8", "--no-locale", "--no-sync")
        self.start()
        return self

    def __exit__(self, *_):
        self.stop()
        shutil.rmtree(self.folder)
