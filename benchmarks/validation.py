"""Writes docs/validation.md: our results beside the published ones."""

from pathlib import Path
from statistics import fmean

import numpy as np

from app.experiments.catalogue import EXPERIMENTS
from app.physics.flow.cavity import CavityCase, solve_cavity
from app.physics.notation import plain
from tests.support import classes, real_tube
from tests.support.published import TABLES
from tests.support.rigs import WEEK_S, run, switched_on

NOTES = {
    "Convection": "Where a book gives its own property values, they are used. The built-in air is CoolProp's.",
    "Walls and windows": "The glazing is two 6 mm panes (k 1) of 1 m², between 20 °C (h 8) and −10 °C (h 23). ε "
    "is that of the warm side of the gap.",
    "Boundary layer": "At Pr 0.01 we differ from Ostrach's table by more than 0.1 %. Our value does not move in "
    "its sixth figure "
    "with more points, conserves energy within 0.1 % and is within 0.3 % of Le Fevre's fit, so we take the "
    "table to be out there.",
    "Square cavity": "Pr 0.71. Velocities are in α/width.",
}


def table(headings, rows):
    return "\n".join(f"| {' | '.join(map(str, row))} |" for row in [headings, ["---"] * len(headings), *rows])


def published(rows):
    found = ((row, row.ours()) for row in rows)
    lines = [
        [row.what, row.source, plain(row.value, 6), plain(ours, 6), f"{100 * (ours / row.value - 1):+.3f} %"]
        for row, ours in found
    ]
    return table(["Quantity", "Source", "Published", "Ours", "Difference"], lines)


def cavity_grids():
    rows = []
    for rayleigh, aspect in [(1e4, 1), (1e6, 1), (5e3, 40), (1e4, 40), (2e4, 40)]:
        flows = [
            solve_cavity(CavityCase(rayleigh=rayleigh, aspect_ratio=aspect), fineness) for fineness in (1, 1.25, 1.5)
        ]
        iso = f"{flows[0].iso_nusselt:.3f}" if aspect > 1 else "—"
        rows.append([plain(rayleigh), aspect, *(f"{flow.nusselt:.5f}" for flow in flows), flows[0].cells, iso])
    return table(["Ra", "Aspect", "Nu", "1.25 × the points", "1.5 × the points", "Cells", "ISO 15099"], rows)


def rig_grids():
    rows, times = [], np.geomspace(1, WEEK_S, 200)
    for slug, experiment in EXPERIMENTS.items():
        runs = [run(slug, switched_on(slug), times, refine=refine).samples for refine in (1, 2)]
        moved = np.abs(np.subtract(*([sample.thermocouples_c for sample in samples] for samples in runs))).max()
        rows.append([experiment.title, f"{moved:.3f} K"])
    return table(["Rig", "Largest move of any reading"], rows)


def cooling():
    emissivity, ours = real_tube.fitted()
    rows = [
        [time, measured, f"{found:.1f}", f"{found - measured:+.1f}"]
        for (time, measured), found in zip(real_tube.COOLING, ours, strict=True)
    ]
    source = real_tube.__doc__.split("\n\n", 1)[1].strip()
    fit = f"Only the emissivity is fitted, to the steady temperature: {emissivity:.2f}. Temperatures are means "
    fit += "of the thermocouples."
    return "\n\n".join([source, fit, table(["Time (s)", "Measured (°C)", "Ours (°C)", "Difference (K)"], rows)])


def marking():
    rows = []
    for slug, experiment in EXPERIMENTS.items():
        copied = classes.copying(slug)
        careful = 100 * min(map(classes.share, classes.careful(slug)))
        guessed = 100 * fmean(classes.guessing(slug))
        rows.append(
            [
                experiment.title,
                f"{careful:.0f} %",
                f"{guessed:.1f} %",
                f"{fmean(copied):.0f} %",
                sum(score >= 50 for score in copied),
            ]
        )
    return table(
        ["Experiment", "Careful, the lowest", "Random, mean", "Copied, mean", "Copied, scoring half or more"], rows
    )


def slips():
    rows, seeds = [], classes.SEEDS[:40]
    for slug, experiment in EXPERIMENTS.items():
        outcomes = [classes.slipping(slug, count, seeds) for count in (1, 2, 3)]
        outcomes += [classes.with_textbooks(slug, seeds), classes.gaming(slug, seeds[:5])]
        rows.append([experiment.title, *(f"{sum(map(bool, one))} of {len(one)}" for one in outcomes)])
    return table(["Experiment", "One slip", "Two slips", "Three slips", "Textbook air", "Gamers"], rows)


sections = [
    "# Validation",
    "`.venv/bin/python -m benchmarks.validation` writes this page, and the tests hold each row to a tolerance. "
    "The values of books "
    "and papers were taken from transcriptions of them, not from the originals.",
    *(f"## {title}\n\n{NOTES[title]}\n\n{published(rows)}" for title, rows in TABLES.items()),
    f"## Cavity: grid convergence\n\nThe correlation is fitted to measurements, in which the cells are "
    f"unsteady. It is no exact solution.\n\n{cavity_grids()}",
    "## Rigs: halving the cells and the time step\n\nFrom cold to steady at the usual setting. The tests also "
    "check energy, "
    f"lumped cooling, the fin equation, a slab's series solution and the calculators.\n\n{rig_grids()}",
    f"## A real tube cooling\n\n{cooling()}",
    f"## Marking\n\nSimulated students on {len(classes.SEEDS)} assigned rigs an experiment, with arithmetic "
    "written apart from the worksheets'. "
    "Careful ones vary in rounding, g and β, and are marked at 1 % tolerance. Careful and random figures are "
    "shares of the worksheet. "
    "A copier has a neighbour's answers and full marks for the post-test; they reach half only when two rigs "
    "happen to be alike.\n\n" + marking(),
    "The next table counts the students who were marked unfairly. A slip multiplies an item by a random factor from "
    "10⁻³ to 10³, and is followed through; with one slip, every item is taken in turn. Unfair is any other mark lost. "
    "That happens only when a slip lands on exactly 0 or 1, which is not carried: the item says so, and takes no try. "
    "Textbook students take air from the nearest row of Incropera, Holman or Çengel, and must be accepted; "
    "those that are not gave what a known slip gives, and are asked at no cost. A gamer "
    "types 0, 1, a round number or a given for one item, collects what follows, and then mends it; unfair is any mark "
    "that their final answers alone would not earn.\n\n" + slips(),
]
(Path(__file__).parents[1] / "docs/validation.md").write_text("\n\n".join(sections) + "\n", encoding="utf-8")
