"""The tube with a hidden fault. It is short and brass, so that a sound one is laminar and close to even."""

from typing import Literal

import numpy as np
from pydantic import Field

from app.experiments.base import Assigned
from app.experiments.chance import Chance
from app.experiments.faults import FaultyRig
from app.experiments.instruments import Observation
from app.experiments.vertical_cylinder import lesson
from app.experiments.vertical_cylinder.computed import ComputedTubeRig
from app.experiments.vertical_cylinder.rig import Tube, TubeSettings
from app.experiments.vertical_cylinder.steady import TubeCase
from app.physics.bodies import VerticalCylinder


class SuspectTube(Tube):
    height_m: float = Field(0.4, ge=0.2, le=0.55)
    finish: Literal["tarnished"] = "tarnished"


class SuspectSettings(SuspectTube, TubeSettings):
    pass


class FaultyTubeRig(FaultyRig, ComputedTubeRig):
    def __init__(self, tube: TubeSettings, chance: Chance, refine: int = 1) -> None:
        ComputedTubeRig.__init__(self, tube, chance, refine)
        body = VerticalCylinder(shape="vertical_cylinder", diameter_m=tube.diameter_m, height_m=tube.height_m)
        self.break_it(body, np.diff(np.minimum(self.edges_m, 0.3 * tube.height_m)))


def assigned(chance: Chance) -> Assigned:
    diameter_m, height_m = chance.millimetres("diameter", 28, 48), chance.millimetres("height", 280, 480)
    volts = round(68 * (diameter_m * height_m / (0.038 * 0.5)) ** 0.5)
    return Assigned(
        {"diameter_m": diameter_m, "height_m": height_m, "material": "brass"}, controls={"voltage_v": volts}
    )


def as_case(run: Observation) -> TubeCase:
    return lesson.as_case(run).model_copy(update={"correlation": "popiel_laminar"})
