"""The slab's second edition: a gradient read from the student's own plot, and a conductivity that is judged."""

import math
from dataclasses import replace
from itertools import pairwise

from app.experiments import body_items as shared
from app.experiments import judging
from app.experiments.base import Assigned, Check, Prediction, Study, Task
from app.experiments.chance import Chance
from app.experiments.composite_slab import lesson as first
from app.experiments.composite_slab.cooled import CooledStack
from app.experiments.instruments import Observation, surface_readings
from app.experiments.plots import line_item, points_item
from app.experiments.worksheet import Item, Plot, Stage, given, of, slip
from app.physics.materials import MATERIALS

LEAST_DROP_K = 20.0


def assigned(chance: Chance) -> Assigned:
    sizes = {"cast_iron": (6, 10), "bakelite": (7, 22), "wood": (4, 8)}
    layers = [
        {"material": name, "thickness_m": chance.millimetres(f"{name} size", *span)} for name, span in sizes.items()
    ]
    diameter_m = chance.millimetres("diameter", 220, 380)
    return Assigned(
        {"diameter_m": diameter_m, "layers": layers},
        controls={"voltage_v": round(chance.scaled("volts", 330 * diameter_m, 0.12))},
    )


def _drops(run: Observation) -> list[float]:
    return [hot - cold for hot, cold in pairwise(surface_readings(run.reading))]


def _is_usable(run: Observation) -> bool:
    return run.power_w > 0 and any(first._measurable(run))


def _tested(run: Observation) -> int:
    """The number of the outermost layer whose drop can be measured."""
    return max(number for number, is_measurable in enumerate(first._measurable(run), 1) if is_measurable)


def _names(run: Observation) -> list[str]:
    return [MATERIALS[disc["material"]].name for disc in run.specimen["layers"]]


def study(run: Observation, others: list[Observation], chance: Chance) -> Study:
    stack, number = CooledStack(**run.specimen), _tested(run)
    solid = MATERIALS[stack.layers[number - 1].material]
    givens = [
        *(one for one in shared.meter_givens(run) if one.key != "Ta"),
        given("D", "D", "Diameter", stack.diameter_m, "m"),
        *(
            given(f"L{place}", f"L_{place}", f"{name}: thickness", disc.thickness_m, "m")
            for place, (name, disc) in enumerate(zip(_names(run), stack.layers, strict=True), 1)
        ),
        given("kb", "k_b", f"{solid.name}: handbook conductivity", solid.conductivity_w_mk, first.K_UNIT),
        *(judging.VOLTMETER, judging.AMMETER, judging.THERMOMETER),
        given("dL", r"\delta L", "Uncertainty of each thickness", 5e-5, "m"),
        judging.allowance("The handbook’s value", 9),
    ]
    return Study(givens, [])


def _faces(*values: float) -> list[tuple[float, float]]:
    """From the thicknesses and then the temperatures: each face's distance in mm, and its temperature."""
    count = len(values) // 2
    return [(1e3 * sum(values[:place]), celsius) for place, celsius in enumerate(values[count:])]


def _ranges(*values: float) -> tuple[tuple[float, float], ...]:
    distances, walls = zip(*_faces(*values), strict=True)
    return (-1, math.ceil(distances[-1] + 1)), (
        10 * math.floor(min(walls) / 10 - 0.2),
        10 * math.ceil(max(walls) / 10 + 0.2),
    )


def items(run: Observation) -> list[Item]:
    names, number = _names(run), _tested(run)
    lengths, walls = (
        [f"L{place}" for place in range(1, len(names) + 1)],
        [f"T{place}" for place in range(1, len(names) + 2)],
    )
    name, hot, cold, length = names[number - 1], walls[number - 1], walls[number], lengths[number - 1]
    plot = Plot(
        "Distance from the heater (mm)",
        "Temperature (°C)",
        of(_faces, *lengths, *walls),
        of(_ranges, *lengths, *walls),
        len(walls),
    )
    profile = points_item("profile", "Plot each face’s temperature against its distance from the heater", plot)
    old = {
        item.key: item
        for item in first.items(
            run.model_copy(update={"specimen": {key: run.specimen[key] for key in ("diameter_m", "layers")}})
        )
    }
    largest = Item(
        "largest",
        "Which layer has the largest resistance?",
        "",
        "",
        of(lambda *faces: max(range(len(names)), key=lambda place: faces[place] - faces[place + 1]), *walls),
        options=[f"{place}: {one}" for place, one in enumerate(names, 1)],
        note="The same heat crosses each, so it is the one with the largest drop. That need not be the steepest.",
    )
    return [
        profile,
        *([largest] if len(names) > 1 else []),
        line_item(
            "line",
            f"Draw the line through layer {number}, the {name.lower()}",
            profile,
            of(lambda *v: _faces(*v)[number - 1 : number + 1], *lengths, *walls),
        ),
        Item(
            "G",
            "Read the gradient of your line: the fall in each metre",
            "G",
            "-1000 * <line>",
            of(lambda line: -1e3 * line),
            "K/m",
            [slip("mm_for_m", lambda line: -line), slip("fall_as_negative", lambda line: 1e3 * line)],
            hint=r"G = \frac{T_a - T_b}{x_b - x_a}",
        ),
        old["Q"],
        old["A"],
        Item(
            "km",
            f"{name}: conductivity, from Fourier’s law",
            "k_m",
            r"\frac{<Q>}{<A> * <G>}",
            of(lambda Q, A, G: Q / (A * G)),
            first.K_UNIT,
            [slip("area_left_out", lambda Q, G: Q / G)],
        ),
        replace(old["R"], slips=old["R"].slips[1:], also=()),
        replace(old["k"], slips=()),
        judging.percent_difference("km", "kb", f"How far your k for the {name.lower()} is above the handbook’s"),
        judging.uncertainty(
            "Uncertainty of that k, from those of the instruments",
            [
                r"\frac{<dV>}{<V>}",
                r"\frac{<dI>}{<amps>}",
                rf"\frac{{<dL>}}{{<{length}>}}",
                rf"\frac{{2^{{1/2}} * <dTc>}}{{<{hot}> - <{cold}>}}",
            ],
            lambda V, amps, dV, dI, dL, dTc, L, a, b: (dV / V, dI / amps, dL / L, 2**0.5 * dTc / (a - b)),
            ("V", "amps", "dV", "dI", "dL", "dTc", length, hot, cold),
        ),
        judging.agreement(
            "A handbook gives a typical value. Samples differ by more than these instruments can be out."
        ),
    ]


def _largest_drop(runs: list[Observation]) -> tuple[int, str] | None:
    for run in [run for run in runs if run.steady and _is_usable(run) and len(_drops(run)) > 1][:1]:
        slopes = [drop / disc["thickness_m"] for drop, disc in zip(_drops(run), run.specimen["layers"], strict=True)]
        place = max(range(len(slopes)), key=slopes.__getitem__)
        return (
            0 if place == 0 else 2 if place == len(slopes) - 1 else 1
        ), f"In run {run.number} it fell most steeply in the {_names(run)[place].lower()}."
    return None


LESSON = replace(
    first.LESSON,
    procedure=[Task("Record the readings.", lambda runs: any(run.steady and _is_usable(run) for run in runs))],
    is_usable=_is_usable,
    study=study,
    items=items,
    stages=[
        Stage(
            "profile", "Plot the stack", "The same heat crosses every layer, so the slopes show their conductivities."
        ),
        Stage("Q", "Find the conductivities", "Of one layer from its gradient, and of the stack as a whole."),
        Stage(
            "diff", "Judge the handbook", "Is your sample like the handbook’s, or can your instruments tell them apart?"
        ),
    ],
    technique=[
        judging.STEADY._replace(label="Your run is steady"),
        Check(
            "range",
            "The stack drops by 20 K or more",
            lambda runs: sum(_drops(runs[0])) >= LEAST_DROP_K,
            "Turn the dimmer up, so that the drops are large beside the thermocouples’ error.",
        ),
    ],
    prediction=Prediction(
        "Where will the temperature fall most steeply?",
        ["Next to the heater", "In a middle layer", "In the outer layer"],
        _largest_drop,
    ),
    draws_questions=True,
    own_numbers=lambda run: {
        "volts": run.reading["voltage_v"],
        "quarter": run.power_w / 4,
        "drop": sum(_drops(run)),
        "half_drop": sum(_drops(run)) / 2,
    },
)
