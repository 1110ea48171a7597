"""One student of the classroom benchmark, who keeps every reply so that the stored work can be checked against them."""

import asyncio
import gzip
import json
import math
import time
from collections import Counter

from app.course.bench import MOST_RUNS
from app.experiments.catalogue import EXPERIMENTS
from tests.support.experimenters import Experimenter
from tests.support.journeys import further_runs
from tests.support.students import Student

KINDS = ("controls", "records", "answers")
TRIES = 10


def _read(content):
    return json.loads(gzip.decompress(content) if content[:2] == b"\x1f\x8b" else content)


def _counted(key, tries):
    return [(key, one["answer"]) for one in tries if one.get("counted", True)]


class Classmate:
    def __init__(self, wire, name, assignment, rounds):
        """In each round they change a control, record and answer, in any order."""
        self.wire, self.name, self.assignment, self.rounds = wire, name, assignment, rounds
        self.slug, self.path = assignment["experiment"], "/api/v1/attempts"
        self.taken = {kind: [] for kind in KINDS}

    async def call(self, method, part="", **body):
        status, content = await self.wire.send(method, self.path + part, body)
        assert status < 300, content
        return _read(content)

    async def prepare(self):
        code, edition = self.assignment["join_url"].rpartition("/")[2], self.assignment.get("edition", 1)
        self.path += "/" + (await self.call("POST", "/join", join_code=code, name=self.name))["id"]
        bench = await self.call("POST", "/controls", time_s=0, controls={"on": True})
        later = further_runs(self.slug, edition, bench["controls"], bench["specimen"])
        for place, changes in enumerate([{}, *later], 1):
            for part, change in changes.items():
                await self.call("POST", f"/{part}", time_s=0, **{part: change})
            await self.call("POST", "/runs", time_s=500_000 * place)
        self.answers = self._answers(await self.call("POST", "/worksheet"), Experimenter if edition > 1 else Student)
        await self.call("POST", "/controls", time_s=2e6, controls={"on": False})
        bench = await self.call("POST", "/controls", time_s=2e6, controls={"on": True})
        self.dial = next(iter(EXPERIMENTS[self.slug].apparatus.start), "outdoor_c")
        self.usual, self.clock_s = bench["controls"][self.dial], bench["clock_s"]
        self.revision, self.rows = bench["trajectory"]["revision"], [run["number"] for run in bench["runs"]]
        self.wire.close()

    def _answers(self, sheet, solver):
        """Each item wrong and then right. They go wrong as often as it takes for the worksheet to last."""
        right = solver().solve(self.slug, {one["key"]: one["value"] for one in sheet["givens"]})
        keys = [one["key"] for one in sheet["items"] if not (one["options"] or one.get("plot"))]
        misses = min(max(math.ceil(self.rounds / len(keys)) - 1, 1), TRIES - 1)
        return [
            (key, f"{value:.4g}")
            for key in keys
            for value in [*((abs(right[key]) + 11) * (3.7 + 0.61 * miss) for miss in range(misses)), right[key]]
        ]

    def _next(self, kind, pick):
        self.clock_s += 40_000
        done = len(self.taken[kind])
        if kind == "controls":
            setting = self.usual * pick.uniform(0.4, 1)
            return "POST", "/controls", {"time_s": self.clock_s, "controls": {self.dial: setting}}
        if kind == "records":
            is_full = len(self.rows) + done >= MOST_RUNS and self.taken[kind][-1][0] == "POST"
            if is_full:
                return "DELETE", f"/runs/{_read(self.taken[kind][-1][2])['runs'][-1]['number']}", b""
            return "POST", "/runs", {"time_s": self.clock_s}
        key, answer = self.answers[min(done, len(self.answers) - 1)]
        return "POST", f"/worksheet/{key}", {"answer": answer}

    async def work(self, start, every_s, pick, waits):
        """On a fixed timetable, so that a slow server cannot slow the load."""
        for turn, kind in enumerate(pick.sample(KINDS * self.rounds, 3 * self.rounds)):
            await asyncio.sleep((due := start + turn * every_s) - time.perf_counter())
            method, part, body = self._next(kind, pick)
            status, content = await self.wire.send(method, self.path + part, body)
            waits.append((1e3 * (time.perf_counter() - due), status, kind))
            if status == 200:
                self.taken[kind].append((method, part, b"" if kind == "controls" else content))

    async def lost_or_doubled(self):
        """What was acknowledged and is not stored, and what is stored and was not acknowledged."""
        self.wire.close()
        bench, sheet = await self.call("GET", "/bench"), await self.call("GET", "/worksheet")
        self.wire.close()
        rows, tries = set(self.rows), set()
        for method, part, content in self.taken["records"]:
            if method == "DELETE":
                rows.discard(int(part.removeprefix("/runs/")))
            else:
                rows.add(_read(content)["runs"][-1]["number"])
        for _, part, content in self.taken["answers"]:
            item = next(one for one in _read(content)["items"] if part == f"/worksheet/{one['key']}")
            tries.update(_counted(item["key"], item["tries"][-1:]))
        stored = Counter(pair for item in sheet["items"] for pair in _counted(item["key"], item["tries"]))
        stored.update(run["number"] for run in bench["runs"])
        stored.subtract([*rows, *tries])
        changes = bench["trajectory"]["revision"] - self.revision
        return abs(changes - len(self.taken["controls"])) + sum(map(abs, stored.values()))
