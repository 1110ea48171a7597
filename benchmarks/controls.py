"""A control change over HTTP: the week ahead computed, stored on disk and sent, compressed."""

import asyncio
import json
import statistics
import time

from app.experiments.catalogue import EXPERIMENTS
from benchmarks.tools import RELEASE, Wire, report, running_lab
from tests.support.journeys import FIRST_FOUR


async def changes(benches, slug, settings, gap_s=600):
    """Each bench is a port and what it is started with. They take turns, so that all see the same machine."""
    wires, paths, times = [Wire(port) for port, _ in benches], [], [[] for _ in benches]
    for wire, (_, choice) in zip(wires, benches, strict=True):
        _, attempt = await wire.send("POST", "/api/v1/attempts", {"experiment": slug, **choice})
        paths.append(f"/api/v1/attempts/{json.loads(attempt)['id']}/controls")
    for number, setting in enumerate(settings):
        for wire, path, own in zip(wires, paths, times, strict=True):
            start = time.perf_counter()
            status, _ = await wire.send("POST", path, {"time_s": gap_s * number, "controls": {"on": True, **setting}})
            own.append(1e3 * (time.perf_counter() - start))
            assert status == 200
    return times


with running_lab() as lab, running_lab(RELEASE) as release:
    for slug, experiment in EXPERIMENTS.items():
        dial, usual = next(iter(experiment.apparatus.start.items()), ("outdoor_c", -15))
        benches = [(lab.port, {"edition": 2}), *[(lab.port, {}), (release.port, {})] * (slug in FIRST_FOUR)]
        latest, *first = asyncio.run(changes(benches, slug, [{dial: usual * (0.6, 1.2)[n % 2]} for n in range(231)]))
        report(f"{slug}, edition 2: after 2 to 30 changes", statistics.median(latest[2:31]), "ms", at_most=20)
        report("  after 200 to 230", statistics.median(latest[200:]), "ms", at_most=20)
        if first:
            ours, theirs = map(statistics.median, first)
            report(f"  edition 1, as a share of the release's {theirs:.1f} ms", ours / theirs, at_most=0.6)
            report("  edition 2, as a share of that", statistics.median(latest) / theirs, at_most=1)
    for slug in ("vertical-cylinder", "composite-slab"):
        [times] = asyncio.run(changes([(lab.port, {})], slug, [{"voltage_v": 150}] * 30, gap_s=600_000))
        report(f"{slug}: a change that trips the cut-out", statistics.median(times), "ms", at_most=20)
