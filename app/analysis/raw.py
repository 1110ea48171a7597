"""A table's columns as they are, to be looked at before anything is worked out."""

from typing import NamedTuple

import numpy as np

from app.analysis._series import is_possible
from app.analysis.analyse import _thinned
from app.analysis.case import Role
from app.analysis.dataset import _side_by_side, _times_of
from app.readings.tables import Column, Readings

_MOST_LINES = 16


class RawLine(NamedTuple):
    name: str
    is_temperature: bool
    x: list[float]
    y: list[float]


def raw_lines(readings: Readings, roles: list[Role], interval_s: float | None) -> tuple[str, list[RawLine]]:
    """What runs along the bottom (time, position or row), and the lines. An open probe's values are left off."""
    along = "time" if "time" in roles or interval_s else "position" if "position" in roles else "row"
    lines: list[RawLine] = []
    groups = _side_by_side(roles)
    for place, (role, column) in enumerate(zip(roles, readings.columns, strict=True)):
        if (
            role in ("time", "position", "sensor")
            or column.labels
            or (role == "ignore" and "surface" in roles and column.quantity != "temperature")
        ):
            continue
        beside: dict[str, Column] = {
            roles[other]: readings.columns[other] for other in next((one for one in groups if place in one), groups[0])
        }
        x, y = (
            np.array(own, dtype=float)
            for own in (beside[along].values if along in beside else readings.row_numbers, column.values)
        )
        if along == "time" and along not in beside:
            x = _times_of(readings.row_numbers, interval_s or 1)
        key = beside.get("sensor") if along == "time" and role == "surface" else None
        marks = np.array(
            (key.labels or [f"{key.name} {mark or 0:g}" for mark in key.values]) if key else [column.name] * len(x)
        )
        is_temperature = column.quantity == "temperature" or role in ("surface", "ambient")
        for mark in list(dict.fromkeys(marks.tolist()))[:_MOST_LINES]:
            rows = (marks == mark) & np.isfinite(x + y) & (is_possible(y) | (not is_temperature))
            if rows.any() and len(lines) < _MOST_LINES:
                thin = _thinned(mark, x[rows], y[rows])
                lines.append(RawLine(mark, is_temperature, thin.times_s, thin.values_c))
    return along, lines
