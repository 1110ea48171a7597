"""The sphere on its stem, above the fan."""

import math
from itertools import accumulate

from app.experiments.base import Scene
from app.figures.drawing import Drawing, Point, slices
from app.figures.live import along_surface, positions_mm
from app.figures.style import BLUE, Figure

_X, _Y, _SLICES = 54.0, 65.0, 64


def schematic(scene: Scene) -> Figure:
    radius_m = scene.specimen.diameter_m / 2
    sheet = Drawing(scene, min(800, 22 / radius_m) if radius_m >= 0.01 else 8 / radius_m)
    radius = sheet.per_m * radius_m

    def around(angle: float, distance: float) -> Point:
        return _X + distance * math.sin(angle), _Y - distance * math.cos(angle)

    angles = [math.acos(1 - depth) for depth in slices(2, _SLICES)]
    halves = [radius * math.sin(angle) for angle in angles]
    rows, arcs_m = [around(angle, radius)[1] for angle in angles], [radius_m * angle for angle in angles]
    sheet.surface(
        rows, [_X - half for half in halves], [2 * half for half in halves], arcs_m, 2.8 * radius / _SLICES, "h"
    )
    sheet.circle((_X, _Y), radius, width=3.5)
    sheet.line(
        (_X - 2, _Y), *((_X - 2 + step, _Y + 2 * (-1) ** step) for step in range(1, 4)), (_X + 2, _Y), color="#fff"
    )
    sheet.box((_X - 1.8, 19), (_X + 1.8, _Y - radius), "rgba(134,143,153,0.6)", width=1)
    sheet.circuit((_X, 19))

    fluid = getattr(scene.specimen, "fluid", "air")
    if fluid == "water":
        sheet.box((14, 19), (97, 99), "rgba(63,134,207,0.12)", width=0)
    elif any(meter.key == "fan_m_s" for meter in scene.meters) or len(scene.meters) == len(positions_mm(scene)):
        for side in (-1, 1):
            sheet.box((_X + 3 * side, 23), (_X + 18 * side, 26), "rgba(63,134,207,0.3)", "circle", color=BLUE)
            sheet.arrow((_X + 11 * side, 28), (_X + 11 * side, 35), BLUE)
        sheet.label("Fan", (_X + 20, 24.5), "left")
    if fluid != "air":
        sheet.label(fluid.capitalize(), (16, 24.5), "left")
    sheet.label("Heater inside", (_X, _Y + radius + 9.5))
    sheet.line((14, 19), (14, 99), (97, 99), (97, 19), dash="dot", width=1)
    sheet.dimension((_X - radius - 5, _Y - radius), (_X - radius - 5, _Y + radius), 2 * radius_m)
    places = [position / 1e3 / radius_m for position in positions_mm(scene)]
    apart = list(accumulate(places, lambda last, angle: max(angle, last + 0.29), initial=0.0))[1:]
    sheet.thermocouples(
        [around(angle, radius) for angle in places], [around(angle, max(radius + 8, 26)) for angle in apart]
    )
    return sheet.finish("The rig, with the sphere to scale")


def profile(scene: Scene) -> Figure:
    return along_surface(scene, math.pi * scene.specimen.diameter_m / 2, "Along the surface from the stem (mm)")
