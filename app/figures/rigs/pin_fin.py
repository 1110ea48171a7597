"""The rod across its duct, above the fan."""

import numpy as np

from app.experiments.base import Scene
from app.experiments.pin_fin.steady import RodState
from app.figures.drawing import HEATER, SHADE, Drawing, millimetres, slices
from app.figures.forced import fin_figures
from app.figures.live import along_surface, positions_mm
from app.figures.style import BLUE, Figure, Figures

_BASE, _Y, _SLICES = 30.0, 62.0, 40


def schematic(scene: Scene) -> Figure:
    rod = scene.specimen
    sheet = Drawing(scene, min(60 / rod.length_m, 14 / rod.diameter_m))
    length, radius = sheet.per_m * rod.length_m, sheet.per_m * rod.diameter_m / 2
    along = slices(rod.length_m, _SLICES)
    columns = [_BASE + sheet.per_m * distance for distance in along]
    sheet.surface(columns, [_Y - radius] * _SLICES, [2 * radius] * _SLICES, along, 1.4 * length / _SLICES, "v")
    sheet.box((_BASE - 20, _Y - 13), (_BASE, _Y + 13), SHADE, width=1)
    sheet.box((_BASE - 14, _Y - 7), (_BASE, _Y + 7), HEATER, width=0)
    sheet.label("Heater", (_BASE - 10, _Y + 17))
    sheet.circuit((54, 18))
    sheet.line((53.2, 18), (_BASE - 10.8, 18), (_BASE - 10.8, _Y - 13))
    sheet.line((54.8, 18), (54.8, 19.6), (_BASE - 9.2, 19.6), (_BASE - 9.2, _Y - 13))
    for x in (_BASE, 97):
        sheet.line((x, 24), (x, 99), width=3)
    for x in (48, 79):
        sheet.box((x - 13, 26), (x + 13, 30), "rgba(63,134,207,0.3)", "circle", color=BLUE)
        sheet.arrow((x, 33), (x, 42), BLUE)
    sheet.label("Fan", (63.5, 35))
    sheet.label(f"Ø {millimetres(rod.diameter_m)} × {millimetres(rod.length_m)}", (63.5, _Y - radius - 5))
    tips = [(_BASE + sheet.per_m * position / 1e3, _Y + radius) for position in positions_mm(scene)]
    sheet.thermocouples(tips, [(x, 88) for x in np.linspace(37, 90, len(tips)).tolist()])
    return sheet.finish("The rig, with the rod to scale")


def profile(scene: Scene) -> Figure:
    return along_surface(scene, scene.specimen.length_m, "Distance from the base (mm)")


def comparisons(state: RodState) -> Figures:
    return {"lengthened": fin_figures(state.measured or state.fin)["lengthened"]}
