"""Natural and forced convection from a sphere."""

from dataclasses import replace
from functools import partial

from app.experiments import fields
from app.experiments.base import Apparatus, Assigned, Experiment
from app.experiments.chance import Chance
from app.experiments.fault_finding import fault_finding
from app.experiments.sphere import faulty, second
from app.experiments.sphere.immersed import ImmersedRig, ImmersedSettings, ImmersedShell
from app.experiments.sphere.lesson import LESSON
from app.experiments.sphere.rig import Shell, ShellSettings, SphereControls, SphereRig
from app.experiments.sphere.steady import STEADY
from app.readings.forms import FormField


def _assigned(chance: Chance) -> Assigned:
    diameter_m = chance.millimetres("diameter", 32, 80)
    volts = round(chance.scaled("volts", 380 * diameter_m, 0.28))
    return Assigned({"diameter_m": diameter_m}, controls={"voltage_v": volts})


_FIRST = Experiment(
    slug="sphere",
    position=2,
    title="Sphere",
    aim="Find h for a heated sphere in two ways, explain why they differ, and see what a fan changes.",
    minutes=40,
    steady=STEADY,
    lesson=LESSON,
    apparatus=Apparatus(
        Shell,
        ShellSettings,
        SphereControls,
        SphereRig,
        fields=[
            fields.METAL,
            fields.FINISH,
            FormField("diameter_m", "Diameter", "mm"),
            FormField("wall_thickness_m", "Wall", "mm"),
        ],
        start={"voltage_v": 20},
        assigned=_assigned,
        heated_area=lambda shell: shell.diameter_m**2,
    ),
)
_FLUID = FormField("fluid", "Fluid", options={"air": "Air", "helium": "Helium", "water": "Water, with no fan"})
_IMMERSED = replace(
    _FIRST.apparatus,
    specimen=ImmersedShell,
    settings=ImmersedSettings,
    rig=ImmersedRig,
    fields=[_FLUID, *_FIRST.apparatus.fields],
    assigned=lambda chance: second.assigned(chance, _assigned(chance)),
    varied=["fluid"],
)
_SUSPECT = replace(
    _FIRST.apparatus,
    specimen=faulty.SuspectShell,
    settings=faulty.SuspectSettings,
    controls=faulty.SphereProbing,
    rig=faulty.FaultySphereRig,
    assigned=faulty.assigned,
    fields=[],
    start={"voltage_v": 26},
)
_BULB = replace(
    _SUSPECT,
    specimen=faulty.Bulb,
    settings=faulty.BulbSettings,
    rig=faulty.BulbRig,
    assigned=lambda chance: Assigned({"diameter_m": 0.05}),
    start={"voltage_v": faulty.BULB_V},
)
EXPERIMENT = _FIRST.revised(
    {
        "apparatus": _IMMERSED,
        "lesson": second.LESSON,
        "aim": "Measure h on a heated sphere, judge a correlation by it, and see what a fan and another fluid change.",
        "minutes": 50,
    },
    fault_finding(_FIRST.title, second.LESSON, _SUSPECT, faulty.as_case) | {"minutes": 35},
    fault_finding(
        _FIRST.title,
        second.LESSON,
        _BULB,
        partial(faulty.as_case, efficiency=faulty.BULB_EFFICIENCY),
        faulty.BULB_EFFICIENCY,
        faulty.BULB_STORY,
    )
    | {
        "variant": "light-bulb",
        "title": "The light bulb",
        "aim": "An 11 W bulb is at 50 °C, and its two values of h are a factor of five apart. Find out why.",
        "minutes": 30,
    },
)
