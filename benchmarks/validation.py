"""Writes docs/validation.md: our results beside the published ones."""

from pathlib import Path
from statistics import fmean

import numpy as np

from app.experiments.catalogue import EXPERIMENTS
from app.physics.correlations import POPIEL_LAMINAR, Flow
from app.physics.flow.cavity import CavityCase, solve_cavity
from app.physics.flow.cylinder import CylinderCase, solve_cylinder
from app.physics.flow.pipe import PipeFlowCase, solve_pipe_flow
from app.physics.notation import plain
from app.physics.pipe_correlations import GNIELINSKI
from app.physics.working import SILENT
from tests.support import classes, real_rods, real_tube
from tests.support.journeys import FIRST_FOUR
from tests.support.published import TABLES
from tests.support.rigs import WEEK_S, run, switched_on

NOTES = {
    "Convection": "Where a book gives its own property values, they are used. The built-in air is CoolProp's.",
    "Walls and windows": "The glazing is two 6 mm panes (k 1) of 1 m², between 20 °C (h 8) and −10 °C (h 23). ε "
    "is that of the warm side of the gap.",
    "Plates, pipes and fins": "The books' own properties are used here too. "
    "The steam main is 50 mm bore, "
    "with 2.5 mm of iron (k 80) and 30 mm of wool (k 0.05), between 320 °C (h 60) and 5 °C (h 18).",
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
        moved = []
        for edition in (1, 2):
            runs = [run(slug, switched_on(slug), times, refine=refine, edition=edition).samples for refine in (1, 2)]
            moved.append(np.abs(np.subtract(*([one.thermocouples_c for one in samples] for samples in runs))).max())
        rows.append([experiment.title, *(f"{one:.3f} K" for one in moved)])
    return table(["Rig", "Largest move of any reading, edition 1", "Edition 2"], rows)


def computed_flows():
    rows = []
    for grashof, slenderness in [(3e6, 10), (7e8, 1), (7e8, 13.16)]:
        ours = solve_cylinder(CylinderCase(grashof=grashof, prandtl=0.71, slenderness=slenderness)).nusselt
        book = POPIEL_LAMINAR.nusselt(Flow(0.71, 0.71 * grashof, slenderness=slenderness), SILENT)
        rows.append([f"Cylinder, Gr {plain(grashof)}, L/D {slenderness}", POPIEL_LAMINAR.name, book, ours])
    for reynolds in (5e3, 1e4, 5e4):
        ours = solve_pipe_flow(PipeFlowCase(reynolds=reynolds, prandtl=0.707, slenderness=100)).outlet_nusselt
        rows.append(
            [
                f"Pipe, Re {plain(reynolds)}",
                GNIELINSKI.name,
                GNIELINSKI.nusselt(Flow(0.707, reynolds=reynolds), SILENT),
                ours,
            ]
        )
    lines = [[*row, plain(book, 4), plain(ours, 4), f"{100 * (ours / book - 1):+.1f} %"] for *row, book, ours in rows]
    return table(["Flow", "Correlation", "Its Nu", "Computed", "Difference"], lines)


def rods():
    rows = [[metal.replace("_", " ").capitalize(), f"{real_rods.rms_error_k(metal):.1f} K"] for metal in real_rods.RODS]
    source = real_rods.__doc__.split("\n\n", 1)[1].strip()
    fit = "Only the dimmer is set, to match the base. The aluminium rod is an alloy, with k = 167 W/(m·K)."
    return f"{source} {fit}\n\n{table(['Rod', 'Difference, rms'], rows)}"


def second_edition():
    rows, seeds = [], classes.SEEDS[:60]
    for slug, experiment in EXPERIMENTS.items():
        careful = min(classes.experimenting(slug, seed).attempt.score for seed in seeds) + 10
        copied = fmean(classes.experimenting(slug, seed, seeds[seed - 1]).attempt.score + 10 for seed in seeds)
        rows.append([experiment.title, f"{careful:.0f} %", f"{copied:.0f} %"])
    wrong = [
        [name, f"{classes.passing(*method, seeds)} of {len(seeds)}"] for name, method in classes.WRONG_METHODS.items()
    ]
    return "\n\n".join(
        [
            table(["Experiment", "Careful, the lowest", "Copied, mean"], rows),
            table(["Wrong method", "Gets the mark"], wrong),
        ]
    )


def cooling():
    (first, correlated), (second, computed) = real_tube.fitted(1), real_tube.fitted(2)
    rows = [
        [time, measured, *(f"{one:.1f} ({one - measured:+.1f})" for one in found)]
        for (time, measured), *found in zip(real_tube.COOLING, correlated, computed, strict=True)
    ]
    source = real_tube.__doc__.split("\n\n", 1)[1].strip()
    fit = f"Only the emissivity is fitted, to the steady temperature: {first:.2f} and {second:.2f}. "
    fit += "Temperatures are means of the thermocouples."
    return "\n\n".join([source, fit, table(["Time (s)", "Measured (°C)", "Edition 1", "Edition 2"], rows)])


def marking():
    rows = []
    for slug, experiment in list(EXPERIMENTS.items())[: len(FIRST_FOUR)]:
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
    for slug, experiment in list(EXPERIMENTS.items())[: len(FIRST_FOUR)]:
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
    f"## Real rods\n\n{rods()}",
    "## Computed convection\n\nThe solvers use no correlation, so these differences are a test of "
    f"both.\n\n{computed_flows()}",
    "## Marking in edition 2\n\nWhole scores on 60 assigned rigs an experiment, with full marks for the post-test. "
    "A copier takes their own readings, and a neighbour's answers. A guessed slope is right where the true one is "
    f"that near it.\n\n{second_edition()}",
    f"## Marking in edition 1\n\nSimulated students on {len(classes.SEEDS)} assigned rigs an experiment, with "
    "arithmetic "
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
