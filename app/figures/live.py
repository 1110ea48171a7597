"""Traces that follow the meters. `meta.live` tells the bench which values to refill, and from which meters."""

from collections.abc import Iterable, Sequence

import numpy as np

from app.experiments.base import Scene
from app.experiments.instruments import Meter
from app.figures.style import BLUE, ORANGE, SERIES, TEMPERATURE, Figure, Trace, axis, figure, rounded, series
from app.figures.wall import FILM_SHARES, film, film_positions


def follow(trace: Trace, attribute: str, scene: Scene, keys: Sequence[str], at: Iterable[float] | None = None) -> Trace:
    """Fill `y` or `marker.color` from these meters. `at` gives fractional places between them."""
    places = rounded(range(len(keys)) if at is None else at, 4)
    values = rounded(np.interp(np.array(places), range(len(keys)), [scene.reading[key] for key in keys]).tolist())
    filled = {"y": values} if attribute == "y" else {"marker": {**trace["marker"], "color": values}}
    meta = {**trace.get("meta", {}), "live": {"attribute": attribute, "keys": list(keys), "at": places}}
    return {**trace, **filled, "meta": meta}


def probes(scene: Scene) -> list[Meter]:
    return [meter for meter in scene.meters if meter.position_m is not None]


def positions_mm(scene: Scene) -> list[float]:
    return [1e3 * meter.position_m for meter in scene.meters if meter.position_m is not None]


def probe_trace(scene: Scene) -> Trace:
    """The thermocouples' readings against their positions."""
    keys = [meter.key for meter in probes(scene)]
    trace = series("Surface", positions_mm(scene), [], ORANGE, "lines+markers+text", meta={"probes": keys})
    labels = {
        "text": [meter.label for meter in probes(scene)],
        "textposition": "top center",
        "cliponaxis": False,
        "showlegend": False,
    }
    return follow(trace | labels | {"hoverinfo": "text+x+y"}, "y", scene, keys)


def film_trace(scene: Scene, side: int, fluid_key: str, *, in_legend: bool = True) -> Trace:
    trace = film(film_positions(positions_mm(scene), side), [], in_legend)
    return follow(trace, "y", scene, [probes(scene)[side].key, fluid_key], FILM_SHARES)


def along_surface(scene: Scene, span_m: float, title: str) -> Figure:
    fluid = next((meter.label for meter in scene.meters if meter.key == "ambient_c"), "Air")
    air = series(fluid, [0, 1e3 * span_m], [], BLUE, "lines+text", line={"dash": "dot"}, showlegend=False)
    air |= {"text": ["", f"{fluid} "], "textposition": "top left"}
    data = [probe_trace(scene), follow(air, "y", scene, ["ambient_c"], [0, 0])]
    return figure("Temperature against distance", data, axis(title, range=[0, 1e3 * span_m]), axis(TEMPERATURE))


def against_time(meters: list[Meter], unit: str) -> Figure:
    """An empty chart of every thermometer, for the bench to fill."""
    thermometers = sorted((meter for meter in meters if meter.unit == "°C"), key=lambda meter: meter.position_m is None)
    data = [
        series(
            meter.label.split()[0],
            [],
            [],
            SERIES[index % len(SERIES)],
            meta={"history": meter.key},
            line={"dash": "solid" if meter.position_m is not None else "dot"},
        )
        for index, meter in enumerate(thermometers)
    ]
    return figure(
        "Temperature against time",
        data,
        axis(f"Lab clock ({unit})", exponentformat="none"),
        axis(TEMPERATURE),
        showlegend=False,  # the bench writes a key above it, which fits where Plotly's would scroll
    )
