"""A pin fin in still air and in a stream."""

from app.experiments import fields
from app.experiments.base import Apparatus, Assigned, Experiment
from app.experiments.chance import Chance
from app.experiments.pin_fin.lesson import LESSON
from app.experiments.pin_fin.rig import FinControls, FinRig, Rod, RodSettings
from app.experiments.pin_fin.steady import STEADY
from app.readings.forms import FormField

# Lengths in mm, so that for some a longer rod would help and for others it would not.
_LENGTHS = {"aluminium": (120, 170), "brass": (150, 210), "stainless_steel": (80, 100)}


def _assigned(chance: Chance) -> Assigned:
    metal, span = list(_LENGTHS.items())[chance.shuffled("metal", 3)[0]]
    rod = {
        "material": metal,
        "length_m": chance.millimetres("length", *span),
        "diameter_m": chance.millimetres("diameter", 9, 16),
    }
    finish = ("polished", "tarnished", "black")[chance.shuffled("finish", 3)[0]]
    return Assigned(rod, {"finish": finish}, {"voltage_v": round(chance.scaled("volts", 64, 0.15))})


EXPERIMENT = Experiment(
    slug="pin-fin",
    position=5,
    title="Pin fin",
    aim="Find h from the way that a heated rod cools along its length, and see when a longer fin stops helping.",
    minutes=50,
    topic="Forced convection",
    steady=STEADY,
    lesson=LESSON,
    apparatus=Apparatus(
        Rod,
        RodSettings,
        FinControls,
        FinRig,
        fields=[
            fields.METAL,
            fields.FINISH,
            FormField("diameter_m", "Diameter", "mm"),
            FormField("length_m", "Length", "mm"),
        ],
        start={"voltage_v": 60},
        assigned=_assigned,
        speeds=(1, 10, 120, 600),
    ),
).revised({})
