"""The two stacks and their heater, in section."""

from itertools import pairwise

from app.experiments.base import Scene
from app.figures.drawing import HEATER, SHADE, Drawing, slices
from app.figures.live import film_trace, positions_mm, probe_trace
from app.figures.style import BLUE, ORANGE, Figure
from app.figures.wall import layered
from app.physics.materials import MATERIALS

_X, _Y, _SLICES = 54.0, 54.0, 28


def _names(scene: Scene) -> list[str]:
    return [MATERIALS[disc.material].name for disc in scene.specimen.layers]


def _is_cooled(scene: Scene) -> bool:
    return getattr(scene.specimen, "cooling", "air") == "water"


def schematic(scene: Scene) -> Figure:
    stack = scene.specimen
    depth_m = stack.faces_m[-1]
    sheet = Drawing(scene, min(62 / stack.diameter_m, 26 / depth_m))
    half, depth = sheet.per_m * stack.diameter_m / 2, sheet.per_m * depth_m
    bottom, top = _Y - half, _Y + half

    def x_of(distance_m: float, side: int = 1) -> float:
        return _X + side * (0.8 + sheet.per_m * distance_m)

    distances = slices(depth_m, _SLICES)
    columns = [x_of(distance, side) for side in (-1, 1) for distance in distances]
    sheet.surface(
        columns, [bottom] * len(columns), [2 * half] * len(columns), distances * 2, 1.6 * depth / _SLICES, "v"
    )
    sheet.box((_X - 0.8, bottom), (_X + 0.8, top), HEATER, width=0)
    for side in (-1, 1):
        for face in stack.faces_m:
            sheet.line((x_of(face, side), bottom), (x_of(face, side), top), color="#fff", width=1)
        if _is_cooled(scene):
            outer = x_of(depth_m, side)
            sheet.box((outer, bottom), (outer + 2.5 * side, top), "rgba(63,134,207,0.45)", color=BLUE, width=1)
        sheet.arrow((x_of(depth_m, side) + 2 * side, _Y + 12), (x_of(depth_m, side) + 9 * side, _Y + 12), ORANGE)
    for y in (bottom - 4, top):
        sheet.box((x_of(depth_m, -1), y), (x_of(depth_m), y + 4), SHADE, width=1)
    sheet.label("Lagging", (x_of(depth_m, -1) - 1, top + 2), "right")
    if _is_cooled(scene):
        sheet.label("Water", (x_of(depth_m, -1) - 3, _Y - 12), "right", -90)
    sheet.label("Heater", (_X + 2, 13), "left")
    sheet.circuit((_X, bottom - 4))
    sheet.dimension((x_of(depth_m, -1) - 12, bottom), (x_of(depth_m, -1) - 12, top), stack.diameter_m)
    for index, (name, (inner, outer)) in enumerate(zip(_names(scene), pairwise(stack.faces_m), strict=True)):
        y = _Y + 2 - 7 * index
        sheet.line((x_of((inner + outer) / 2), y), (x_of(depth_m) + 3, y), width=1)
        sheet.label(name.split()[-1].capitalize() if len(name) > 10 else name, (x_of(depth_m) + 3, y), "left")
    tips = [(x_of(face), top - 4) for face in stack.faces_m]
    sheet.thermocouples(tips, [(_X - 4 + 8.5 * index, 96) for index in range(len(tips))])
    return sheet.finish("The rig in section, with the stacks to scale")


def profile(scene: Scene) -> Figure:
    data = [probe_trace(scene), film_trace(scene, -1, "ambient_c")]
    return layered(_names(scene), positions_mm(scene), data, "Distance from the heater (mm)")
