"""Conduction through a composite slab."""

from dataclasses import replace

from app.experiments.base import Apparatus, Assigned, Experiment
from app.experiments.chance import Chance
from app.experiments.composite_slab import second
from app.experiments.composite_slab.cooled import CooledRig, CooledSettings, CooledStack
from app.experiments.composite_slab.lesson import LESSON
from app.experiments.composite_slab.rig import SlabRig, Stack, StackSettings
from app.experiments.composite_slab.steady import STACK_FIELDS, STEADY
from app.experiments.rig import HeaterControls
from app.readings.forms import FormField


def _assigned(chance: Chance) -> Assigned:
    sizes = {"cast_iron": (16, 30), "bakelite": (12, 26), "wood": (7, 16)}
    layers = [
        {"material": name, "thickness_m": chance.millimetres(f"{name} size", *span)} for name, span in sizes.items()
    ]
    diameter_m = chance.millimetres("diameter", 220, 380)
    volts = round(chance.scaled("volts", 225 * diameter_m, 0.15))
    return Assigned({"diameter_m": diameter_m, "layers": layers}, controls={"voltage_v": volts})


_FIRST = Experiment(
    slug="composite-slab",
    position=3,
    title="Composite slab",
    aim="Find the thermal resistance and conductivity of each layer of a slab, and of the whole.",
    minutes=30,
    topic="Conduction",
    steady=STEADY,
    lesson=LESSON,
    apparatus=Apparatus(
        Stack,
        StackSettings,
        HeaterControls,
        SlabRig,
        STACK_FIELDS,
        start={"voltage_v": 75},
        assigned=_assigned,
        heated_area=lambda stack: stack.diameter_m**2,
        speeds=(1, 600, 3600, 10_800),
        skip_s=12 * 3600,
        steady_k_min=0.0006,
    ),
)
_COOLED = replace(
    _FIRST.apparatus,
    specimen=CooledStack,
    settings=CooledSettings,
    rig=CooledRig,
    assigned=second.assigned,
    fields=[
        *STACK_FIELDS,
        FormField("cooling", "Outer faces", options={"water": "Water-cooled plates", "air": "Open to the air"}),
    ],
    start={"voltage_v": 100},
    speeds=(1, 120, 900, 7200),
    skip_s=3 * 3600,
    h_note="Conduction through this rig is computed. At its outer faces h is a fixed one for water, or a "
    "correlation’s for air.",
)
EXPERIMENT = _FIRST.revised({"apparatus": _COOLED, "lesson": second.LESSON, "minutes": 40})
