"""Results in US customary units, for the pages alone."""

import re
from contextvars import ContextVar
from typing import Any

from app.figures.style import Figure
from app.physics.notation import plain

IS_US: ContextVar[bool] = ContextVar("is_us", default=False)

_FOOT_M, _BTU_H_W, _POUND_KG = 0.3048, 1055.05585262 / 3600, 0.45359237
# For each SI unit: the US one, and how many of those it makes. A kelvin here is always a difference.
_UNITS = {
    "°C": ("°F", 1.8),
    "K": ("°F", 1.8),
    "m": ("ft", 1 / _FOOT_M),
    "mm": ("in", 1 / 25.4),
    "1/m": ("1/ft", _FOOT_M),
    "m²": ("ft²", _FOOT_M**-2),
    "m/s": ("ft/s", 1 / _FOOT_M),
    "m/s²": ("ft/s²", 1 / _FOOT_M),
    "m²/s": ("ft²/s", _FOOT_M**-2),
    "1/K": ("1/°F", 1 / 1.8),
    "W": ("Btu/h", 1 / _BTU_H_W),
    "K/W": ("h·°F/Btu", 1.8 * _BTU_H_W),
    "W/(m·K)": ("Btu/(h·ft·°F)", _FOOT_M / 1.8 / _BTU_H_W),
    "W/(m²·K)": ("Btu/(h·ft²·°F)", _FOOT_M**2 / 1.8 / _BTU_H_W),
    "Pa": ("psi", 0.0254**2 / (_POUND_KG * 9.80665)),
}


def shown_unit(unit: str) -> str:
    return _UNITS[unit][0] if IS_US.get() and unit in _UNITS else unit


def shown_value(value: float | None, unit: str) -> float | None:
    if value is None or shown_unit(unit) == unit:
        return value
    return value * _UNITS[unit][1] + 32 * (unit == "°C")


def shown_figure(figure: Figure) -> Figure:
    """Each axis whose title ends in a unit, with all that is placed along it."""
    for letter in "xy" if IS_US.get() else "":
        axis = figure["layout"][f"{letter}axis"]
        found = re.fullmatch(r"(.*?) \((.*)\)", axis.get("title", {}).get("text", ""))
        if found and found[2] in _UNITS:
            figure = _along(figure, letter, found[1], found[2])
    return figure


def _along(figure: Figure, letter: str, name: str, unit: str) -> Figure:
    def moved(part: dict[str, Any], *keys: str) -> dict[str, Any]:
        own = {key: part[key] for key in keys if key in part and part.get(f"{letter}ref") != "paper"}
        return part | {
            key: [shown_value(one, unit) for one in value] if isinstance(value, list) else shown_value(value, unit)
            for key, value in own.items()
        }

    layout, data = dict(figure["layout"]), [moved(trace, letter) for trace in figure["data"]]
    for trace in data:
        if trace["type"] == "bar":
            trace["text"] = [plain(value) for value in trace[letter]]
    axis = moved(layout[f"{letter}axis"], "range")
    layout[f"{letter}axis"] = axis | {"title": axis["title"] | {"text": f"{name} ({shown_unit(unit)})"}}
    for kind in {"shapes", "annotations"} & layout.keys():
        layout[kind] = [moved(part, letter, f"{letter}0", f"{letter}1") for part in layout[kind]]
    return {"data": data, "layout": layout}
