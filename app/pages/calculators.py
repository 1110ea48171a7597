"""The calculators."""

from collections.abc import Callable
from typing import Any
from urllib.parse import urlencode

from fastapi import APIRouter, Depends, Request, Response
from fastapi.responses import RedirectResponse

from app.experiments import fields
from app.figures.convection import convection_figures
from app.figures.forced import fin_figures, lagged_pipe_figures, pipe_figures
from app.figures.wall import sweep_figures, wall_figures
from app.pages import forced_forms
from app.pages.presets import Presets, links, typed_or_first
from app.pages.wall_form import rearranged, wall_fields
from app.physics.bodies import SHAPES
from app.physics.convection import ConvectionCase, solve_convection
from app.physics.fin import FinCase, solve_fin
from app.physics.gap_sweep import Sweep, SweepCase, sweep_gap
from app.physics.lagged_pipe import LaggedPipeCase, solve_lagged_pipe
from app.physics.pipe import PipeCase, solve_pipe
from app.physics.wall import MOST_LAYERS, Wall, WallCase, solve_wall
from app.readings.forms import Form, FormField
from app.web.render import page
from app.web.sessions import require_open_calculators
from app.web.throttle import throttle

router = APIRouter(prefix="/calculators", dependencies=[Depends(require_open_calculators), Depends(throttle)])


_CONVECTION_FIELDS = [
    *fields.body_fields("m"),
    fields.AMBIENT,
    FormField("surface_c", "Surface temperature", "°C", hint="This, the power, or both"),
    fields.POWER,
    fields.EFFICIENCY,
    fields.EMISSIVITY,
    fields.VELOCITY,
    *fields.method_fields(SHAPES.values()),
]
_CONVECTION_PRESETS = {
    "The light bulb": {"body.diameter_m": "50 mm", "surface_c": "50.27"} | fields.BULB,
    "Teaching tube": {"body.shape": "vertical_cylinder", "body.diameter_m": "38 mm", "body.height_m": "0.5"}
    | {"ambient_c": "24", "power_w": "40", "emissivity": "0.3"},
    "A hot plate": {
        "body.shape": "horizontal_plate",
        "body.length_m": "0.3",
        "body.width_m": "0.3",
        "ambient_c": "20",
        "surface_c": "120",
    },
    "Pipe in a breeze": {"body.shape": "horizontal_cylinder", "body.diameter_m": "25 mm", "body.length_m": "1"}
    | {"ambient_c": "20", "surface_c": "80", "velocity_m_s": "0.3"},
}


def _wall(area: str, outdoor_h: str, *layers: dict[str, str]) -> dict[str, str]:
    sides = {"left.temperature_c": "20", "left.h_w_m2k": "10", "right.temperature_c": "-10", "right.h_w_m2k": outdoor_h}
    stack = {f"layers.{index}.{name}": text for index, layer in enumerate(layers) for name, text in layer.items()}
    return {"area_m2": area} | sides | stack


_PANE = {"thickness_m": "6", "material": "glass"}
_WALL_PRESETS = {
    "The textbook window": _wall(
        "1.2", "40", _PANE, {"thickness_m": "13", "conductivity_w_mk": "0.026", "name": "Still air"}, _PANE
    ),
    "With a real gap": _wall("1.2", "40", _PANE, {"kind": "gap", "thickness_m": "13"}, _PANE),
    "Insulated brick": _wall(
        "10",
        "25",
        {"thickness_m": "15", "material": "plaster"},
        {"thickness_m": "60", "material": "glass_fibre"},
        {"thickness_m": "105", "material": "brick"},
    ),
}


def _calculator(
    request: Request,
    name: str,
    entries: list[FormField],
    presets: Presets,
    case: Any,
    solve: Callable[..., Any],
    draw: Callable[..., Any],
) -> Response:
    form = Form(entries, typed_or_first(request, presets))
    result = form.submit(case, solve)
    return page(
        request,
        f"calculators/{name}.html",
        form=form,
        presets=links(presets),
        result=result,
        figures=draw(result) if result else {},
    )


@router.get("/convection")
def convection(request: Request) -> Response:
    return _calculator(
        request,
        "convection",
        _CONVECTION_FIELDS,
        _CONVECTION_PRESETS,
        ConvectionCase,
        solve_convection,
        convection_figures,
    )


@router.get("/pipe")
def pipe(request: Request) -> Response:
    return _calculator(
        request, "pipe", forced_forms.PIPE_FIELDS, forced_forms.PIPE_PRESETS, PipeCase, solve_pipe, pipe_figures
    )


@router.get("/fin")
def fin(request: Request) -> Response:
    return _calculator(
        request, "fin", forced_forms.FIN_FIELDS, forced_forms.FIN_PRESETS, FinCase, solve_fin, fin_figures
    )


@router.get("/lagged-pipe")
def lagged_pipe(request: Request) -> Response:
    presets = forced_forms.LAGGED_PIPE_PRESETS
    entries = forced_forms.lagged_pipe_fields(dict(typed_or_first(request, presets)))
    return _calculator(request, "lagged-pipe", entries, presets, LaggedPipeCase, solve_lagged_pipe, lagged_pipe_figures)


def _with_sweep(case: WallCase) -> tuple[Wall, Sweep | None]:
    wall = solve_wall(case)
    # A heater fixes the heat, so a gap much narrower or wider than the typed one may have no steady state.
    can_sweep = wall.gaps and "heat" not in (case.left.kind, case.right.kind)
    return wall, sweep_gap(SweepCase(wall=case, from_m=0.003, to_m=0.04)) if can_sweep else None


@router.get("/wall")
def wall(request: Request) -> Response:
    typed, layers = rearranged(typed_or_first(request, _WALL_PRESETS))
    if "action" in request.query_params:  # so that reloading does not repeat it
        kept = typed | {"units": request.query_params.get("units", "")}
        return RedirectResponse(f"?{urlencode({name: text for name, text in kept.items() if text})}#layers", 303)
    form = Form(wall_fields(layers), typed)
    result, sweep = form.submit(WallCase, _with_sweep) or (None, None)
    figures = (wall_figures(result) if result else {}) | (sweep_figures(sweep) if sweep else {})
    shown = {"form": form, "layers": layers, "can_add": layers < MOST_LAYERS, "presets": links(_WALL_PRESETS)}
    return page(request, "calculators/wall.html", **shown, result=result, sweep=sweep, figures=figures)
