"""A class on SQLite, each student changing a control, recording or answering every ten seconds.

This lab's students are spread over all six experiments in edition 2, and the first release's over its four.
"""

import argparse
import asyncio
import gzip
import json
import random
import statistics
import time

import psutil

from app.experiments.catalogue import EXPERIMENTS
from benchmarks.tools import RELEASE, Wire, report, running_lab
from tests.support.journeys import FIRST_FOUR, further_runs

KINDS = ("controls", "records", "answers")


class Student:
    def __init__(self, port, slug, edition):
        self.slug, self.edition, self.wire, self.path = slug, edition, Wire(port), "/api/v1/attempts"

    async def call(self, method, part="", **body):
        status, content = await self.wire.send(method, self.path + part, body)
        assert status < 300, content
        return json.loads(gzip.decompress(content) if content[:2] == b"\x1f\x8b" else content)

    async def prepare(self):
        choice = {"edition": self.edition} if self.edition > 1 else {}
        self.path += "/" + (await self.call("POST", experiment=self.slug, **choice))["id"]
        bench = await self.call("POST", "/controls", time_s=0, controls={"on": True})
        for place, changes in enumerate(
            [{}, *further_runs(self.slug, self.edition, bench["controls"], bench["specimen"])], 1
        ):
            for part, change in changes.items():
                await self.call("POST", f"/{part}", time_s=0, **{part: change})
            await self.call("POST", "/runs", time_s=500_000 * place)
        self.items = [
            one["key"]
            for one in (await self.call("POST", "/worksheet"))["items"]
            if not (one["options"] or one.get("plot"))
        ]
        await self.call("POST", "/controls", time_s=2e6, controls={"on": False})
        self.clock_s = (await self.call("POST", "/controls", time_s=2e6, controls={"on": True}))["clock_s"]
        self.before = await self.counts()

    async def counts(self):
        self.wire.streams = None
        bench, sheet = await self.call("GET", "/bench"), await self.call("GET", "/worksheet")
        self.wire.streams = None
        return bench["trajectory"]["revision"], len(bench["runs"]), sum(len(item["tries"]) for item in sheet["items"])

    async def work(self, start, pick, waits, every_s, rounds):
        """On a fixed timetable, so that a slow server cannot slow the load. In a long run, tries and rows run out."""
        dial, usual = next(iter(EXPERIMENTS[self.slug].apparatus.start.items()), ("outdoor_c", -15))
        self.done = [0, 0, 0]
        for turn, kind in enumerate(pick.sample([0, 1, 2] * rounds, 3 * rounds)):
            await asyncio.sleep((due := start + turn * every_s) - time.perf_counter())
            self.clock_s += 40_000
            tried, place = divmod(self.done[2], len(self.items))
            method, part, body = [
                ("POST", "/controls", {"time_s": self.clock_s, "controls": {dial: usual * pick.uniform(0.5, 1.3)}}),
                ("POST", "/runs", {"time_s": self.clock_s}) if self.done[1] < 36 else ("GET", "/bench", b""),
                ("POST", f"/worksheet/{self.items[place]}", {"answer": -7.7 - min(tried, 2)}),
            ][kind]
            status, _ = await self.wire.send(method, self.path + part, body)
            self.done[kind] += status == 200 and method == "POST" and (kind < 2 or tried < 3)
            waits.append((1e3 * (time.perf_counter() - due), status, kind))


async def in_batches(students, action):
    return [
        found
        for first in range(0, len(students), 4)
        for found in await asyncio.gather(*map(action, students[first : first + 4]))
    ]


async def main(lab, slugs, edition, options):
    def largest_worker_mb():
        server = psutil.Process(lab.process.pid)
        return max(process.memory_info().rss for process in [server, *server.children()]) / 2**20

    pick, waits, rounds = random.Random(1), [], round(options.minutes * 20 / options.every)
    students = [Student(lab.port, slugs[number % len(slugs)], edition) for number in range(options.students)]
    await in_batches(students, Student.prepare)
    now, memory_mb = time.perf_counter(), []
    working = asyncio.gather(
        *(one.work(now + pick.uniform(0, options.every), pick, waits, options.every, rounds) for one in students)
    )
    for _ in range(4):
        await asyncio.sleep(15 * options.minutes)
        memory_mb.append(largest_worker_mb())
    await working
    after = await in_batches(students, Student.counts)
    lost = sum(
        abs(new - old - done)
        for student, counts in zip(students, after, strict=True)
        for old, new, done in zip(student.before, counts, student.done, strict=True)
    )
    served, shed = ([wait for wait, status, _ in waits if status == wanted] for wanted in (200, 503))
    report(f"{len(waits)} actions on {options.workers} workers: median", statistics.median(served), "ms")
    report("p95", statistics.quantiles(served, n=20)[-1], "ms", at_most=250)
    for number, name in enumerate(KINDS):
        own = [status == 503 for _, status, kind in waits if kind == number]
        report(f"Shed, of the {name}", 100 * statistics.fmean(own), "%", at_most=0)
    report("The slowest 503", max(shed, default=0), "ms", at_most=1000)
    report("Other errors", len(waits) - len(served) - len(shed), at_most=0)
    report("Actions lost or doubled", lost, at_most=0)
    for quarter, megabytes in enumerate(memory_mb, 1):
        report(f"Largest worker, {quarter}/4 of the way through", megabytes, "MB", at_most=400)


parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("workers", type=int, nargs="?", default=2)
parser.add_argument("--students", type=int, default=2000)
parser.add_argument("--every", type=float, default=10, help="seconds between a student's actions")
parser.add_argument("--minutes", type=float, default=2)
parser.add_argument("--alone", action="store_true", help="without the first release after it")
chosen = parser.parse_args()
for commit, *class_of in [(None, list(EXPERIMENTS), 2), (RELEASE, FIRST_FOUR, 1)][: 2 - chosen.alone]:
    print(f"Release {commit}" if commit else "This lab")
    with running_lab(commit, workers=chosen.workers) as running:
        asyncio.run(main(running, *class_of, chosen))
