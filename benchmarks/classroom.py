"""A class on SQLite, each student of an assignment changing a control, recording or answering every ten seconds.

This lab's students are spread over all six experiments in edition 2, and the first release's over its four.
"""

import argparse
import asyncio
import gc
import random
import statistics
import time

import psutil
import uvloop

from app.experiments.catalogue import EXPERIMENTS
from benchmarks.classmates import KINDS, TRIES, Classmate
from benchmarks.tools import RELEASE, Wire, report, running_lab
from tests.support.journeys import FIRST_FOUR


async def in_batches(students, action):
    return [
        found
        for first in range(0, len(students), 4)
        for found in await asyncio.gather(*map(action, students[first : first + 4]))
    ]


async def main(lab, slugs, terms, options):
    def largest_worker_mb():
        server = psutil.Process(lab.process.pid)
        return max(process.memory_info().rss for process in [server, *server.children()]) / 2**20

    with lab.client(lab.run("keys", "create", "Benchmark")) as teacher:
        assignments = [
            teacher.post("/api/v1/assignments", json={"experiment": slug, "tries": TRIES, **terms}).json()
            for slug in slugs
        ]
    pick, waits, rounds = random.Random(1), [], round(options.minutes * 20 / options.every)
    students = [
        Classmate(Wire(lab.port), f"Student {number}", assignments[number % len(slugs)], rounds)
        for number in range(options.students)
    ]
    await in_batches(students, Classmate.prepare)
    gc.disable()  # a pause in this script would count against the lab
    now, memory_mb, _ = time.perf_counter(), [], psutil.cpu_percent()
    working = asyncio.gather(
        *(one.work(now + pick.uniform(0, options.every), options.every, pick, waits) for one in students)
    )
    for _ in range(4):
        await asyncio.sleep(15 * options.minutes)
        memory_mb.append(largest_worker_mb())
    await working
    busy = psutil.cpu_percent()
    gc.enable()
    served, shed = ([wait for wait, status, _ in waits if status == wanted] for wanted in (200, 503))
    report(f"{len(waits)} actions on {options.workers} workers: median", statistics.median(served), "ms")
    report("p95", statistics.quantiles(served, n=20)[-1], "ms", at_most=250)
    report("p95, in the last quarter", statistics.quantiles(served[-len(served) // 4 :], n=20)[-1], "ms", at_most=250)
    report("The machine was busy for", busy, "%")
    for name in KINDS:
        own = [status == 503 for _, status, kind in waits if kind == name]
        report(f"Shed, of the {name}", 100 * statistics.fmean(own), "%", at_most=0)
    report("The slowest 503", max(shed, default=0), "ms", at_most=1000)
    report("Other errors", len(waits) - len(served) - len(shed), at_most=0)
    report("Actions lost or doubled", sum(await in_batches(students, Classmate.lost_or_doubled)), at_most=0)
    for quarter, megabytes in enumerate(memory_mb, 1):
        report(f"Largest worker, {quarter}/4 of the way through", megabytes, "MB", at_most=400)


parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("workers", type=int, nargs="?", default=2)
parser.add_argument("--students", type=int, default=2000)
parser.add_argument("--every", type=float, default=10, help="seconds between a student's actions")
parser.add_argument("--minutes", type=float, default=2)
parser.add_argument("--alone", action="store_true", help="without the first release after it")
chosen = parser.parse_args()
for commit, *class_of in [(None, list(EXPERIMENTS), {"edition": 2}), (RELEASE, FIRST_FOUR, {})][: 2 - chosen.alone]:
    print(f"Release {commit}" if commit else "This lab")
    with running_lab(commit, workers=chosen.workers) as running:
        uvloop.run(main(running, *class_of, chosen))
