"""Figures for the analysis of a real rig's readings."""

import math

from app.analysis.analyse import Analysis, Log
from app.analysis.estimates import Estimate
from app.analysis.lumped import Lumped
from app.analysis.pipes import PipeRun
from app.analysis.slabs import SlabRun
from app.analysis.steady import BodyRun, SteadyRuns
from app.figures._fits import curve_figures, fitted_fin_figures
from app.figures.style import (
    BLUE,
    GREY,
    ORANGE,
    PURPLE,
    SERIES,
    TEAL,
    TEMPERATURE,
    Figure,
    Figures,
    Trace,
    axis,
    band,
    bars,
    figure,
    literal,
    rounded,
    series,
)
from app.figures.wall import layered
from app.physics.notation import plain

H_AXIS = "h (W/(m²·K))"
_MOST_LINES = 8


def analysis_figures(analysis: Analysis) -> Figures:
    figures = {"temperature_time": _log(analysis.log)} if analysis.log else {}
    if analysis.curves:
        figures |= curve_figures(analysis.curves[:_MOST_LINES]) | {
            "h_temperature": _lumped(analysis.curves[:_MOST_LINES])
        }
    if analysis.fin:
        figures |= fitted_fin_figures(analysis.fin[:_MOST_LINES])
    if analysis.pipe:
        figures |= _pipe(analysis.pipe)
    if analysis.slab:
        figures["temperature_distance"] = _slab(analysis.slab)
    if analysis.steady:
        figures |= _along(analysis.steady.runs[:_MOST_LINES]) | _nusselt(analysis.steady)
        figures["suspects"] = _suspects(analysis.steady.runs[0])
    return figures


def _with_errors(name: str, x: list[float], found: list[Estimate | None], colour: str, mode: str = "markers") -> Trace:
    errors = {
        "array": rounded(one.uncertainty if one else None for one in found),
        "color": colour,
        "thickness": 1,
        "width": 3,
    }
    return series(literal(name[:30]), x, [one.value if one else None for one in found], colour, mode, error_y=errors)


def _log(log: Log) -> Figure:
    data = [
        series(
            literal(trace.name[:30]), (time / 60 for time in trace.times_s), trace.values_c, SERIES[index % len(SERIES)]
        )
        for index, trace in enumerate(log.traces)
    ]
    shapes = [band(one.from_s / 60, one.to_s / 60, "rgba(20,150,138,0.2)") for one in log.plateaus]
    title = "Temperature against time" + (", with the steady stretches shaded" if shapes else "")
    return figure(title, data, axis("Time (min)"), axis(TEMPERATURE), shapes=shapes)


def _lumped(curves: list[Lumped]) -> Figure:
    data, lumped = [], curves[0]
    phases = [("Heater on", ORANGE, "heated"), ("Heater off", BLUE, "free")]
    groups = [
        (name, colour, [point for point in lumped.points if point.phase == phase]) for name, colour, phase in phases
    ]
    if len(curves) > 1:
        groups = [(one.name, colour, one.points) for one, colour in zip(curves, SERIES, strict=False)]
    for name, colour, points in groups:
        if points:
            data.append(
                _with_errors(
                    name, [one.surface_c for one in points], [one.h_convection_w_m2k for one in points], colour
                )
            )
    ordered = sorted(lumped.points, key=lambda point: point.surface_c)
    data.append(
        series(
            "Correlation",
            [point.surface_c for point in ordered],
            [point.h_predicted_w_m2k.value for point in ordered],
            GREY,
        )
    )
    return figure("h against temperature", data, axis("Surface temperature (°C)"), axis(H_AXIS, rangemode="tozero"))


def _slab(runs: list[SlabRun]) -> Figure:
    faces_mm = [1e3 * surface.distance_m for surface in runs[0].worked.surfaces]
    data = [
        series(
            literal(run.label[:30]),
            faces_mm,
            [face.temperature_c for face in run.worked.surfaces],
            colour,
            "lines+markers",
        )
        for run, colour in zip(runs, SERIES, strict=False)
    ]
    return layered([layer.name for layer in runs[0].layers], faces_mm, data, "Distance from the hot face (mm)")


def _along(runs: list[BodyRun]) -> Figures:
    if len(runs[0].local) < 2:
        return {}
    places = [
        number if point.position_m is None else 1e3 * point.position_m for number, point in enumerate(runs[0].local, 1)
    ]
    xaxis = axis("Thermocouple", dtick=1) if runs[0].local[0].position_m is None else axis("Distance (mm)")
    order = sorted(range(len(places)), key=places.__getitem__)
    temperatures, hs = [], []
    for run, colour in zip(runs, SERIES, strict=False):
        points = [run.local[index] for index in order]
        temperatures.append(
            series(
                literal(run.label[:30]),
                sorted(places),
                [point.temperature_c for point in points],
                colour,
                "lines+markers",
            )
        )
        hs.append(_with_errors(run.label, sorted(places), [point.h_w_m2k for point in points], colour, "lines+markers"))
    return {
        "temperature_distance": figure("Temperature against distance", temperatures, xaxis, axis(TEMPERATURE)),
        "local_h": figure("Local h against distance", hs, xaxis, axis(H_AXIS)),
    }


def _nusselt(steady: SteadyRuns) -> Figures:
    runs = [run for run in steady.runs if run.nusselt and run.rayleigh.value > 0]
    if not runs:
        return {}
    rayleighs = [run.rayleigh.value for run in runs]
    data = [_with_errors("Measured", rayleighs, [run.nusselt for run in runs], ORANGE)]
    if fit := steady.fit:
        ends = [min(rayleighs), max(rayleighs)]
        data.append(
            series(
                "Fit",
                ends,
                [math.exp(math.log(fit.c.value) + fit.n.value * math.log(end)) for end in ends],
                ORANGE,
                line={"dash": "dash"},
            )
        )
    for curve, colour in zip(steady.correlations, (TEAL, BLUE, PURPLE, GREY), strict=False):
        data.append(series(curve.name, curve.rayleigh, curve.nusselt, colour))
    heights = [nusselt for trace in data for nusselt in trace["y"]]
    spacing = {"dtick": "D2"} if max(heights) > 5 * min(heights) else {"nticks": 5}
    ticks = {"type": "log", "minorloglabels": "complete"}
    return {
        "nusselt_rayleigh": figure(
            "Nu against Ra",
            data,
            axis("Ra", dtick="D2", **ticks),
            axis("Nu", exponentformat="none", **spacing, **ticks),
        )
    }


def _pipe(runs: list[PipeRun]) -> Figures:
    ordered = sorted(runs, key=lambda run: run.reynolds.value)
    reynolds, ticks = [run.reynolds.value for run in ordered], {"type": "log", "minorloglabels": "complete"}
    data = [
        _with_errors("Measured", reynolds, [run.nusselt for run in ordered], ORANGE),
        series("Correlation", reynolds, [run.worked.nusselt for run in ordered], TEAL, "lines+markers"),
    ]
    places = [1e3 * place for place in runs[0].positions_m or ()]
    walls = [
        series(
            literal(run.label[:30]),
            places or range(1, len(run.temperatures_c) + 1),
            run.temperatures_c,
            colour,
            "lines+markers",
        )
        for run, colour in zip(runs, SERIES, strict=False)
    ]
    along = axis("Distance (mm)") if places else axis("Thermocouple", dtick=1)
    return {
        "nusselt_reynolds": figure(
            "Nu against Re", data, axis("Re", nticks=5, exponentformat="none", **ticks), axis("Nu", nticks=5, **ticks)
        ),
        "temperature_distance": figure("Temperature against distance", walls, along, axis(TEMPERATURE)),
    }


def _suspects(run: BodyRun) -> Figure:
    rows = [("The gap", abs(run.diagnosis.gap_w), GREY)]
    rows += [(suspect.cause.replace("_", " ").capitalize(), suspect.watts, TEAL) for suspect in run.diagnosis.suspects]
    return bars(
        "The most that each cause could explain", "Heat (W)", rows, [f"{plain(watts)} W" for _, watts, _ in rows]
    )
