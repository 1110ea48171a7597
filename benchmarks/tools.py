"""What the benchmarks share."""

import asyncio
import json
import re
import statistics
import subprocess
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

from tests.support.servers import COMMAND, Lab

RELEASE = "a54bd5b"


def _command_of(commit, folder):
    """That commit's own code, on the libraries that are installed now."""
    archive = subprocess.run(["git", "archive", commit], cwd=Path(__file__).parents[1], capture_output=True, check=True)
    subprocess.run(["tar", "--extract", f"--directory={folder}"], input=archive.stdout, check=True)
    command = Path(folder, "lab")
    command.write_text(f'#!/bin/sh\nPYTHONPATH="{folder}" exec "{COMMAND}" "$@"\n')
    command.chmod(0o700)
    return str(command)


@contextmanager
def running_lab(commit=None, **settings):
    with (
        tempfile.TemporaryDirectory() as folder,
        tempfile.TemporaryDirectory() as code,
        Lab(folder, command=_command_of(commit, code) if commit else COMMAND, **settings) as lab,
    ):
        time.sleep(3)  # its warm-up
        yield lab


def seconds(action):
    start = time.perf_counter()
    action()
    return time.perf_counter() - start


def median_seconds(action, repeats=5):
    return statistics.median(seconds(action) for _ in range(repeats))


def report(what, value, unit="", *, at_most=None, at_least=None):
    target = f"≤ {at_most}" if at_most is not None else f"≥ {at_least}" if at_least is not None else ""
    is_met = (at_most is None or value <= at_most) and (at_least is None or value >= at_least)
    print(f"{what:<58}{value:>9.4g} {unit:<6}{target:<8}{'' if is_met else 'MISSED'}", flush=True)


class Wire:
    """HTTP with next to no work, so that the load leaves the processor to the server."""

    def __init__(self, port):
        self.port, self.cookie, self.streams = port, b"", None

    def close(self):
        if self.streams:
            self.streams[1].close()
        self.streams = None

    async def send(self, method, path, body=b""):
        self.streams = self.streams or await asyncio.open_connection("127.0.0.1", self.port)
        reader, writer = self.streams
        content = body if isinstance(body, bytes) else json.dumps(body).encode()
        head = f"{method} {path} HTTP/1.1\r\nHost: lab\r\nAccept-Encoding: gzip\r\nContent-Type: application/json\r\n"
        writer.write(b"%s%sContent-Length: %d\r\n\r\n%s" % (head.encode(), self.cookie, len(content), content))
        head = await reader.readuntil(b"\r\n\r\n")
        if b"set-cookie" in head:
            self.cookie = b"Cookie: %s\r\n" % re.search(rb"set-cookie: ([^;]+)", head)[1]
        return int(head[9:12]), await reader.readexactly(int(re.search(rb"content-length: (\d+)", head)[1]))
