"""Figures for the computed flows."""

from app.figures.style import BLUE, HEAT_SCALE, ORANGE, TEAL, Figures, axis, figure, series
from app.physics.flow.cavity import CavityFlow
from app.physics.flow.cylinder import CylinderFlow
from app.physics.flow.pipe import PipeFlow
from app.physics.flow.plate import PlateFlow


def plate_figures(flow: PlateFlow) -> Figures:
    data = [
        series("Velocity, f′", flow.eta, flow.velocity, BLUE),
        series("Temperature, θ", flow.eta, flow.temperature, ORANGE),
    ]
    return {"profiles": figure("The boundary layer", data, axis("η"), axis("f′ and θ"))}


def cylinder_figures(flow: CylinderFlow) -> Figures:
    shown = [
        (height, nusselt) for height, nusselt in zip(flow.heights, flow.local_nusselt, strict=True) if height > 0.01
    ]
    local = series("Local", (height for height, _ in shown), (nusselt for _, nusselt in shown), TEAL)
    top = [
        series(name, flow.distances, rows[-1], colour)
        for name, rows, colour in (("Speed", flow.up, BLUE), ("Temperature", flow.temperature, ORANGE))
    ]
    return {
        "local_nusselt": figure(
            "Heat transfer up the cylinder", [local], axis("x/L"), axis("h·L/k", rangemode="tozero")
        ),
        "profiles": figure(
            "Across the layer at the top", top, axis("(y/L)·(Gr/4)^¼", range=[0, 7]), axis("Scaled value")
        ),
    }


def pipe_flow_figures(flow: PipeFlow) -> Figures:
    outlet = [rise / flow.temperature[-1][-1] for rise in flow.temperature[-1]]
    across = [
        series("Speed, over the mean", flow.radii, flow.velocity, BLUE),
        series("Rise, over the wall’s", flow.radii, outlet, ORANGE),
    ]
    local = series("Local", flow.positions[3:], flow.local_nusselt[3:], TEAL)
    return {
        "local_nusselt": figure("Heat transfer along the pipe", [local], axis("x/D"), axis("Nu", rangemode="tozero")),
        "profiles": figure("Across the pipe at the outlet", across, axis("r/R"), axis("Scaled value")),
    }


def cavity_figures(flow: CavityFlow) -> Figures:
    grid = {"type": "contour", "x": flow.x, "y": flow.y, "showscale": False, "hoverinfo": "skip", "autocontour": False}
    isotherms = {
        "name": "Isotherms",
        "z": flow.temperature,
        "colorscale": HEAT_SCALE,
        "line": {"width": 0.5, "color": "#fff"},
    }
    strongest = min(map(min, flow.stream_function)) or -1.0
    levels = {"start": 0.96 * strongest, "end": 0.05 * strongest, "size": -0.13 * strongest, "coloring": "none"}
    streamlines = {
        "name": "Streamlines",
        "z": flow.stream_function,
        "xaxis": "x2",
        "line": {"color": TEAL, "width": 1.2},
    }
    data = [
        grid | isotherms | {"contours": {"start": 0.1, "end": 0.9, "size": 0.1}},
        grid | streamlines | {"contours": levels},
    ]
    walls = {
        "range": [0, 1],
        "tickvals": [0, 1],
        "ticktext": ["Warm", "Cold"],
        "showgrid": False,
        "mirror": True,
        "showline": True,
    }
    return {
        "fields": figure(
            "The flow in the cavity",
            data,
            axis("Isotherms", domain=[0, 0.39], **walls),
            axis("Height, in widths", showgrid=False),
            xaxis2=axis("Streamlines", domain=[0.59, 0.98], **walls),
            showlegend=False,
        )
    }
