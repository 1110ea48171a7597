"""The pipe in its lagging, with the blower, the valve and the orifice's manometer."""

import math
from typing import Any

import numpy as np

from app.experiments.base import Scene
from app.experiments.heated_pipe.rig import PROPERTIES_ABOVE_K, orifice_flow_kg_s
from app.experiments.heated_pipe.steady import DuctState
from app.figures.drawing import HEATER, SHADE, Drawing, millimetres, slices
from app.figures.forced import pipe_figures
from app.figures.live import follow, positions_mm, probe_trace
from app.figures.style import BLUE, HEAT_SCALE, ORANGE, TEMPERATURE, Figure, Figures, axis, figure, series
from app.physics.fluids import properties_at

_INLET, _Y, _SLICES = 28.0, 66.0, 40
_ALONG = "Distance from the inlet (mm)"


def _feed(sheet: Drawing) -> None:
    """From the room: the orifice, the blower and the valve."""
    sheet.line((12, 24), (12, 37), width=4)
    sheet.line((12, 47), (12, _Y), (_INLET, _Y), width=4)
    sheet.line((8, 29), (16, 29), width=2.5)
    sheet.line((12, 33), (23, 33), (23, 23), (27, 23), (27, 35), width=1)
    sheet.line((23, 30), (23, 23), (27, 23), (27, 26), color=BLUE, width=3)
    sheet.label("Orifice and<br>manometer", (29, 29), "left", align="left")
    sheet.circle((12, 42), 5, color=BLUE)
    sheet.label("Blower", (18, 42), "left")
    sheet.line((9, 52), (15, 52), (9, 58), (15, 58), (9, 52))
    sheet.label("Valve", (18, 55), "left")
    sheet.arrow((12, 17), (12, 23), BLUE)


def schematic(scene: Scene) -> Figure:
    duct = scene.specimen
    sheet = Drawing(scene, min(62 / duct.length_m, 10 / duct.diameter_m))
    length, radius = sheet.per_m * duct.length_m, sheet.per_m * duct.diameter_m / 2
    along, outlet = slices(duct.length_m, _SLICES), _INLET + length
    columns = [_INLET + sheet.per_m * distance for distance in along]
    sheet.surface(columns, [_Y - radius] * _SLICES, [2 * radius] * _SLICES, along, 1.4 * length / _SLICES, "v")
    for side in (-1, 1):
        sheet.box((_INLET, _Y + side * radius), (outlet, _Y + side * (radius + 4)), SHADE, width=1)
        sheet.line((_INLET, _Y + side * radius), (outlet, _Y + side * radius), color=HEATER, dash="dot", width=2)
    sheet.circuit((60, _Y - radius - 4))
    sheet.label("Band heater,<br>lagged", (62, 50), "left", align="left")
    sheet.label(f"Ø {millimetres(duct.diameter_m)}<br>× {millimetres(duct.length_m)}", (62, 33), "left", align="left")
    _feed(sheet)
    sheet.arrow((outlet + 1, _Y), (outlet + 8, _Y), ORANGE)
    tips = [(_INLET + sheet.per_m * position / 1e3, _Y + radius) for position in positions_mm(scene)]
    sheet.thermocouples(tips, [(x, 90) for x in np.linspace(34, 84, len(tips)).tolist()])
    return sheet.finish("The rig, with the pipe to scale")


def profile(scene: Scene) -> Figure:
    span = [0, 1e3 * scene.specimen.length_m]
    air = series("Air", span, [], BLUE, "lines+markers+text", line={"dash": "dot"}, showlegend=False)
    air |= {"text": ["In", "Out "], "textposition": ["top right", "top left"], "cliponaxis": False}
    data = [probe_trace(scene), follow(air, "y", scene, ["ambient_c", "outlet_c"])]
    return figure("Temperature against distance", data, axis(_ALONG, range=span), axis(TEMPERATURE))


def comparisons(state: DuctState) -> Figures:
    return {
        "correlations": pipe_figures(state.pipe, state.measured.h_w_m2k if state.measured else None)["correlations"]
    }


def panel(scene: Scene) -> dict[str, Any]:
    """For the view of the air: its Re and speed with the manometer at 1 mm, and two empty plots."""
    inlet_c, bore_m = round(scene.reading["ambient_c"]), scene.specimen.diameter_m
    air, flow = (
        properties_at("air", inlet_c + PROPERTIES_ABOVE_K),
        orifice_flow_kg_s(1e-3, properties_at("air", inlet_c).density_kg_m3),
    )
    reynolds = 4 * flow / (math.pi * bore_m * air.viscosity_pa_s)
    bar = {"thickness": 10, "outlinewidth": 0, "ticksuffix": " °C"}
    field = {"type": "heatmap", "colorscale": HEAT_SCALE, "colorbar": bar, "zsmooth": "best", "hoverinfo": "skip"}
    lines = [series("Speed", [], [], BLUE, yaxis="y2"), series("Temperature", [], [], ORANGE)]
    speeds = axis("Speed (m/s)", overlaying="y", side="right", showgrid=False, rangemode="tozero", tickmode="auto")
    return {
        "reynolds": reynolds,
        "speed_m_s": reynolds * air.kinematic_viscosity_m2_s / bore_m,
        "prandtl": round(air.prandtl, 3),
        "field": figure("The air", [field], axis(_ALONG, showgrid=False), axis("From the axis (mm)", showgrid=False)),
        "probe": figure("At the probe", lines, axis("From the axis (mm)"), axis(TEMPERATURE), yaxis2=speeds),
    }
