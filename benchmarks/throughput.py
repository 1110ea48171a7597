"""/convection, with its steps and varying inputs, beside a FastAPI route that does nothing."""

import asyncio
import itertools
import json
import random
import statistics
import subprocess
import sys
import time

from fastapi import FastAPI

from benchmarks.tools import RELEASE, Wire, report, running_lab
from tests.support import cases
from tests.support.servers import free_port

bare = FastAPI()


@bare.post("/async")
async def nothing_on_the_loop():
    return {}


@bare.post("/sync")
def nothing_in_a_thread():
    return {}


async def rate(port, path, bodies, duration_s=2.5):
    end = time.perf_counter() + duration_s

    async def connection():
        wire, count = Wire(port), 0
        while time.perf_counter() < end:
            assert (await wire.send("POST", path, next(bodies)))[0] == 200
            count += 1
        return count

    return sum(await asyncio.gather(*(connection() for _ in range(16)))) / duration_s


def main():
    pick, port = random.Random(1), free_port()
    shapes = [cases.sphere, cases.tube, cases.plate, cases.rod]
    requests = [
        {
            "body": pick.choice(shapes)(pick.uniform(0.02, 0.3)),
            "ambient_c": pick.uniform(10, 30),
            "surface_c": pick.uniform(40, 150),
            "emissivity": pick.random(),
        }
        for _ in range(20_000)
    ]
    bodies = itertools.cycle(json.dumps(request).encode() for request in requests)
    server = subprocess.Popen(
        [sys.executable, "-m", "uvicorn", "benchmarks.throughput:bare", f"--port={port}", "--log-level=error"]
    )
    try:
        with running_lab() as lab, running_lab(RELEASE) as release:
            routes = [
                (lab.port, "/api/v1/convection"),
                (release.port, "/api/v1/convection"),
                (port, "/async"),
                (port, "/sync"),
            ]
            rounds = [[asyncio.run(rate(*route, bodies)) for route in routes] for _ in range(5)]
    finally:
        server.kill()
    ours, released, *others = map(statistics.median, zip(*rounds, strict=True))
    report("/convection", ours, "/s")
    for name, theirs in zip(("async def", "def"), others, strict=True):
        report(f"Share of a do-nothing {name} route ({theirs:.0f}/s)", ours / theirs, at_least=0.4)
        report(f"  release {RELEASE}", released / theirs)


if __name__ == "__main__":
    main()
