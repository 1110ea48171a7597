"""The slab's procedure and worksheet. Which items it has depends on the layers."""

import math
from itertools import pairwise
from statistics import fmean

from app.experiments import body_items as shared
from app.experiments.base import Lesson, Pooled, Task
from app.experiments.composite_slab.rig import Stack
from app.experiments.composite_slab.steady import StackCase
from app.experiments.instruments import Observation, surface_readings
from app.experiments.worksheet import Given, Item, Stage, given, of, slip
from app.physics.film import H_UNIT
from app.physics.materials import MATERIALS

K_UNIT = "W/(m·K)"
# A smaller drop is within a few times the thermocouples' disagreement, so no k is asked from it.
MEASURABLE_DROP_K = 2.0


def as_case(run: Observation) -> StackCase:
    return StackCase(
        **{name: run.specimen[name] for name in Stack.model_fields},
        power_w=run.power_w,
        ambient_c=run.reading["ambient_c"],
        surfaces_c=surface_readings(run.reading),
    )


def _measurable(run: Observation) -> list[bool]:
    return [hot - cold >= MEASURABLE_DROP_K for hot, cold in pairwise(surface_readings(run.reading))]


def _is_usable(run: Observation) -> bool:
    return (
        run.power_w > 0 and any(_measurable(run)) and surface_readings(run.reading)[-1] > run.reading["ambient_c"] + 1
    )


def givens(run: Observation, partner: None) -> list[Given]:
    stack = Stack(**run.specimen)
    found = [*shared.meter_givens(run), given("D", "D", "Diameter", stack.diameter_m, "m")]
    for number, (disc, is_measurable) in enumerate(zip(stack.layers, _measurable(run), strict=True), 1):
        solid = MATERIALS[disc.material]
        found.append(given(f"L{number}", f"L_{number}", f"{solid.name}: thickness", disc.thickness_m, "m"))
        if not is_measurable:
            found.append(
                given(
                    f"k{number}", f"k_{number}", f"{solid.name}: handbook conductivity", solid.conductivity_w_mk, K_UNIT
                )
            )
    return found


def _measured_layer(number: int, name: str) -> list[Item]:
    hot, cold, length, resistance = f"T{number}", f"T{number + 1}", f"L{number}", f"R{number}"
    return [
        Item(
            resistance,
            f"{name}: resistance",
            f"R_{number}",
            rf"\frac{{<{hot}> - <{cold}>}}{{<Q>}}",
            of(lambda a, b, Q: (a - b) / Q, hot, cold, "Q"),
            "K/W",
            [slip("full_power", lambda a, b, V, amps: (a - b) / (V * amps), hot, cold, "V", "amps")],
        ),
        Item(
            f"k{number}",
            f"{name}: conductivity",
            f"k_{number}",
            rf"\frac{{<{length}>}}{{<A> * <{resistance}>}}",
            of(lambda L, A, R: L / (A * R), length, "A", resistance),
            K_UNIT,
            [
                slip("mm_for_m", lambda L, A, R: 1e3 * L / (A * R), length, "A", resistance),
                slip("area_left_out", lambda L, R: L / R, length, resistance),
            ],
        ),
    ]


def _thin_layer(number: int, name: str) -> list[Item]:
    length, k, resistance = f"L{number}", f"k{number}", f"R{number}"
    return [
        Item(
            resistance,
            f"{name}: resistance, from the handbook conductivity",
            f"R_{number}",
            rf"\frac{{<{length}>}}{{<{k}> * <A>}}",
            of(lambda L, k, A: L / (k * A), length, k, "A"),
            "K/W",
            [slip("mm_for_m", lambda L, k, A: 1e3 * L / (k * A), length, k, "A")],
        ),
        # In millikelvin, because a tolerance of 0.3 K would let any answer through.
        Item(
            f"drop{number}",
            f"{name}: the temperature drop to expect",
            rf"\Delta T_{number}",
            f"1000 * <Q> * <{resistance}>",
            of(lambda Q, R: 1e3 * Q * R, "Q", resistance),
            "mK",
        ),
        Item(
            f"trust{number}",
            f"Each thermocouple may be out by 0.2 K. What can your readings say about layer {number}?",
            "",
            "",
            of(lambda: 1),
            options=[
                "Its k, to within a few per cent",
                "That its resistance is small, but not how small",
                "That no heat passes through it",
            ],
            note="The drop is not much larger than the error of the two thermocouples that measure it. "
            "A good conductor’s k is measured on a long bar instead.",
        ),
    ]


def items(run: Observation) -> list[Item]:
    layers = Stack(**run.specimen).layers
    numbers, outer = range(1, len(layers) + 1), f"T{len(layers) + 1}"
    lengths, resistances, ks = ([f"{letter}{number}" for number in numbers] for letter in "LRk")
    found = [
        Item(
            "Q",
            "Heat through one stack",
            "Q",
            r"\frac{<V> * <amps>}{2}",
            of(lambda V, amps: V * amps / 2),
            "W",
            [slip("full_power", lambda V, amps: V * amps)],
        ),
        Item(
            "A",
            "Area of a face",
            "A",
            r"\frac{\pi * <D>^2}{4}",
            of(lambda D: math.pi * D**2 / 4),
            "m²",
            [
                slip("radius_for_diameter", lambda D: math.pi * D**2),
                slip("mm_for_m", lambda D: math.pi * D**2 / 4 * 1e6),
            ],
        ),
    ]
    for number, disc, is_measurable in zip(numbers, layers, _measurable(run), strict=True):
        found += (_measured_layer if is_measurable else _thin_layer)(number, MATERIALS[disc.material].name)
    return [
        *found,
        Item(
            "R",
            "Total resistance of the stack",
            "R",
            rf"\frac{{<T1> - <{outer}>}}{{<Q>}}",
            of(lambda a, b, Q: (a - b) / Q, "T1", outer, "Q"),
            "K/W",
            [
                slip("conductances_added", lambda *all_r: 1 / sum(1 / r for r in all_r), *resistances),
                slip("full_power", lambda a, b, V, amps: (a - b) / (V * amps), "T1", outer, "V", "amps"),
            ],
            also=[of(lambda *all_r: sum(all_r), *resistances)],
            also_means="R as the sum of the layers’ resistances",
        ),
        Item(
            "k",
            "Total conductivity of the stack",
            "k",
            r"\frac{" + " + ".join(f"<{key}>" for key in lengths) + "}{<A> * <R>}",
            of(lambda A, R, *all_l: sum(all_l) / (A * R), "A", "R", *lengths),
            K_UNIT,
            [
                slip("conductivities_averaged", lambda *all_k: fmean(all_k), *ks),
                slip("conductances_added", lambda *all_k: sum(all_k), *ks),
            ],
        ),
        Item(
            "h",
            "h on the outer face, convection and radiation together",
            "h",
            rf"\frac{{<Q>}}{{<A> * (<{outer}> - <Ta>)}}",
            of(lambda Q, A, face, air: Q / (A * (face - air)), "Q", "A", outer, "Ta"),
            H_UNIT,
        ),
    ]


LESSON = Lesson(
    procedure=[Task("Record the readings.", lambda runs: any(run.steady and _is_usable(run) for run in runs))],
    is_usable=_is_usable,
    partner=lambda run, others: None,
    givens=givens,
    items=items,
    as_case=as_case,
    pooled=Pooled(
        "ΣL/(k·A), with handbook k (K/W)",
        "Measured resistance (K/W)",
        lambda run, v: (
            sum(disc["thickness_m"] / MATERIALS[disc["material"]].conductivity_w_mk for disc in run.specimen["layers"])
            / v["A"],
            v["R"],
        ),
        {"Fourier’s law": lambda resistance: resistance},
    ),
    stages=[
        Stage("Q", "Find the heat flow", "At steady state the same heat crosses every layer."),
        Stage("R1", "Take each layer", "A layer’s temperature drop gives its resistance, and that its conductivity."),
        Stage("R", "Take the whole stack", "Treat the layers as one wall, and follow the heat out into the room."),
    ],
)
