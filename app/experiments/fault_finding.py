"""The exercise of finding a rig's fault: measure the gap, test ideas, name the cause, mend it, and measure again."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from app.experiments import body_items as shared
from app.experiments import judging
from app.experiments.base import Apparatus, Check, Lesson, Prediction, Study, Task
from app.experiments.chance import Chance
from app.experiments.faults import FAULTS
from app.experiments.instruments import Observation
from app.experiments.rig import EMISSIVITIES
from app.experiments.worksheet import Item, Stage, given, of, slip
from app.physics.convection import Convection, solve_convection
from app.physics.film import H_UNIT

AIM = "This rig may hide one fault. Measure how far its h is from the book’s, find out why, and mend it."
_SUSPECTS = {
    "loose": ("A loose thermocouple", "One thermocouple reads far below its neighbours until it is pressed home."),
    "draught": ("A draught", "Closing the shield makes the surface warmer."),
    "stem": ("A heavy stem", "The surface is coolest by the stem, and lagging that makes it warmer."),
    "power": (
        "Power that never reaches the surface",
        "None of the tests changes anything. When you switch off, the heat capacity times the drift is the heat that "
        "the surface was really losing, and that is well short of the meters’.",
    ),
    "dirty": (
        "A dirty finish",
        "The infrared thermometer, set for the finish on the label, reads far above the thermocouples.",
    ),
    "none": (
        "Nothing is wrong",
        "The gap is within what the correlation and the mounting explain, and no test changes it. "
        "Mending the rig and recording once more confirms that.",
    ),
}


def _as_found(run: Observation) -> bool:
    return shared.is_heated(run) and not set(run.switches) - {"infrared"}


def _tried(runs: list[Observation]) -> set[str]:
    return {switch for run in runs if run.steady for switch in run.switches} - {"mended"}


def _mended(runs: list[Observation]) -> list[Observation]:
    return [run for run in runs if run.steady and shared.is_heated(run) and "mended" in run.switches]


def _items(story: str, run: Observation) -> list[Item]:
    fault = getattr(run, "fault", "") or "none"
    return [
        Item(
            "Q",
            "Heat that should reach the surface",
            "Q",
            "<eta> * <V> * <amps>",
            of(lambda eta, V, amps: eta * V * amps),
            "W",
        ),
        shared.DIFFERENCE,
        shared.NEWTON_H,
        shared.RADIATION,
        Item(
            "gap",
            "The gap: the heat supplied, over what convection and radiation should take",
            "r",
            r"\frac{<Q>}{<ht> * <A> * <dT> + <Qr>}",
            of(lambda Q, ht, A, dT, Qr: Q / (ht * A * dT + Qr)),
            slips=[slip("radiation_left_in", lambda Q, ht, A, dT: Q / (ht * A * dT))],
        ),
        Item(
            "fault",
            "What is wrong with this rig? Test your ideas at the bench before you answer",
            "",
            "",
            of(lambda: FAULTS.index(fault)),
            options=[_SUSPECTS[key][0] for key in FAULTS],
            note=f"{_SUSPECTS[fault][1]} {story}".strip(),
        ),
    ]


def fault_finding(
    title: str,
    usual: Lesson,
    apparatus: Apparatus,
    as_case: Callable[[Observation], Any],
    efficiency: float = 1.0,
    story: str = "",
) -> dict[str, Any]:
    """The changes that make this variant of an experiment. `as_case` names the correlation that the book would use,
    and `story` is told with the solution."""

    def theory(run: Observation) -> Convection:
        return solve_convection(as_case(run).model_copy(update={"surface_c": run.mean_c}))

    def gap(run: Observation) -> float:
        return efficiency * run.power_w / (theory(run).convection_w + theory(run).radiation_w)

    def study(run: Observation, others: list[Observation], chance: Chance) -> Study:
        book, rig = theory(run), apparatus.rig(apparatus.settings(**run.specimen), chance)
        givens = [
            *(one for one in shared.meter_givens(run) if not one.key[1:].isdigit()),
            given("eta", r"\eta", "Share of V·I that the book assumes to reach the surface", efficiency),
            given("Ts", "T_s", "Mean of the thermocouples", round(run.mean_c, 1), "°C"),
            given("A", "A", "Area", book.area_m2, "m²", 4),
            given("eps", r"\varepsilon", "Emissivity, by the label", EMISSIVITIES[run.specimen["finish"]]),
            shared.STEFAN_BOLTZMANN,
            given("ht", "h_t", f"h for convection ({book.correlation_name})", book.h_w_m2k, H_UNIT, 3),
            given("C", "C", "Heat capacity, for when you watch it cool", rig.capacity_j_k, "J/K", 3),
        ]
        return Study(givens, [])

    def closing(runs: list[Observation]) -> str:
        return "".join(f"In run {run.number} the gap is {gap(run):.2f}." for run in _mended(runs)[-1:])

    def outcome(runs: list[Observation]) -> tuple[int, str] | None:
        for run in [run for run in runs if run.steady and _as_found(run)][:1]:
            times = efficiency * run.power_w / theory(run).convection_w
            return (
                0 if times < 1.25 else 1 if times < 3 else 2
            ), f"Run {run.number} shows it. The worksheet works out how far."
        return None

    lesson = Lesson(
        procedure=[
            Task("Record it as you found it.", lambda runs: any(run.steady and _as_found(run) for run in runs)),
            Task("Record steady runs with two of the tests.", lambda runs: len(_tried(runs)) >= 2),
            Task("Name the fault on the worksheet, mend it, and record.", lambda runs: bool(_mended(runs))),
        ],
        is_usable=_as_found,
        partner=lambda run, others: None,
        givens=lambda run, other: [],
        items=partial(_items, story),
        as_case=as_case,
        stages=[
            Stage(
                "Q",
                "Measure the gap",
                "A sound rig loses all its heat by convection and radiation, so its gap is near 1.",
            ),
            Stage("fault", "Name the fault", "Then go back to the bench, mend it, and see whether the gap closes."),
        ],
        study=study,
        technique=[
            judging.STEADY._replace(label="Your run is steady"),
            Check(
                "tests",
                "You record steady runs with two of the bench’s tests",
                lambda runs: len(_tried(runs)) >= 2,
                "Switch a test on, wait, and record.",
                later=True,
            ),
            Check(
                "mended",
                "You mend the fault and record a steady run",
                lambda runs: bool(_mended(runs)),
                "Once you have answered what is wrong, even if it is nothing, switch on “Mend the fault”.",
                later=True,
                detail=closing,
            ),
        ],
        prediction=Prediction(
            "What will Newton’s law give, beside the book’s h for convection?",
            ["About the same", "A quarter more, or up to three times", "Three times or more"],
            outcome,
        ),
        draws_questions=True,
        own_numbers=usual.own_numbers,
    )
    return {
        "variant": "find-the-fault",
        "title": f"{title}: find the fault",
        "aim": AIM,
        "apparatus": replace(apparatus, locked={"mended": "fault"}),
        "lesson": lesson,
    }
