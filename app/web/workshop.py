"""Heavy jobs, run one at a time in another process, so that they can neither stall nor crash the server."""

import asyncio
import os
import pickle
import signal
import subprocess
import sys
import threading
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any, TypeVar

from app.errors import LabError, TryLaterError

Result = TypeVar("Result")


class Workshop:
    def __init__(self, most_jobs: int, time_limit_s: float, failure: Callable[[], LabError]) -> None:
        """`failure` makes the error for a job that ran out of time or memory."""
        self.most_jobs, self.time_limit_s, self.failure = most_jobs, time_limit_s, failure
        self._jobs: list[Future[Any]] = []
        self._queue = ThreadPoolExecutor(1)  # its own thread, so that waiting takes none from other requests
        self._process: subprocess.Popen[bytes] | None = None

    def require_room(self) -> None:
        self._jobs = [job for job in self._jobs if not job.done()]
        if len(self._jobs) >= self.most_jobs:
            raise TryLaterError(f"The lab is busy with {self.most_jobs} heavy jobs. Try again in a moment.", 2)

    def submit(self, function: Callable[..., Result], *arguments: Any) -> "Future[Result]":
        """To be called from the event loop."""
        self.require_room()
        future = self._queue.submit(self._call, function, arguments)
        self._jobs.append(future)
        return future

    async def run(self, function: Callable[..., Result], *arguments: Any) -> Result:
        return await asyncio.wrap_future(self.submit(function, *arguments))

    def _call(self, function: Callable[..., object], arguments: tuple[Any, ...]) -> Any:
        if self._process is None or self._process.poll() is not None:
            environment = {**os.environ, "OPENBLAS_NUM_THREADS": "1"}
            command = [sys.executable, "-P", "-m", "app.worker"]
            self._process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=environment)
        process = self._process
        assert process.stdin and process.stdout  # noqa: PT018
        is_overdue = threading.Event()

        def stop() -> None:
            is_overdue.set()
            process.kill()

        watchdog = threading.Timer(self.time_limit_s, stop)
        watchdog.start()
        try:
            pickle.dump((function, arguments), process.stdin)
            process.stdin.flush()
            succeeded, outcome = pickle.load(process.stdout)
        except (EOFError, OSError, pickle.UnpicklingError) as error:
            self._end_process()
            if is_overdue.is_set() or process.returncode == -signal.SIGABRT:
                raise self.failure() from error
            raise TryLaterError("The lab’s helper process stopped before it had finished. Try again.", 2) from error
        finally:
            watchdog.cancel()
        if not succeeded:
            raise outcome
        return outcome

    def close(self) -> None:
        for job in self._jobs:
            job.cancel()
        self._end_process()

    def _end_process(self) -> None:
        if process := self._process:
            self._process = None
            process.kill()
            process.wait()
