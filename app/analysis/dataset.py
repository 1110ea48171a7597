"""A table's columns put to their roles: surface temperatures, ambient, power and time, row by row."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from app.analysis._series import filled_down, is_possible
from app.analysis.case import AnalysisCase, ColumnChoice, Role
from app.analysis.roles import check_role, is_ambient
from app.errors import InputError
from app.physics.base import GRAVITY_M_S2, Array
from app.physics.fluids import FLUIDS, properties_at
from app.physics.pipe_readings import _WATER_KG_M3
from app.physics.working import Working
from app.readings.headings import words_of
from app.readings.layout import listed
from app.readings.tables import Column, Readings
from app.readings.units import find_unit

_SETTINGS: tuple[Role, ...] = (
    "voltage",
    "current",
    "power",
    "heat_flux",
    "velocity",
    "flow",
    "manometer",
    "ambient",
    "inlet",
)


@dataclass
class Dataset:
    """Every array has one entry for each moment or run. `surfaces_c` has a row for each thermocouple."""

    labels: list[str]
    names: list[str]
    positions_m: list[float] | None
    surfaces_c: Array
    others: dict[Role, Array]
    keys: list[str] | None = None  # in a log with a row for each reading: whose it is
    is_power_held: bool = False  # it was written once, so it does not show when the heater went off

    def get(self, role: Role, instead: float | None = None) -> Array | None:
        return self.others.get(role, None if instead is None else np.full(len(self.labels), float(instead)))

    @property
    def power_w(self) -> Array | None:
        has_meters = "voltage" in self.others and "current" in self.others
        return self.others["voltage"] * self.others["current"] if has_meters else self.others.get("power")

    def select(self, wanted: Any) -> "Dataset":
        labels, keys = (rows and np.array(rows, dtype=object)[wanted].tolist() for rows in (self.labels, self.keys))
        others = {role: values[wanted] for role, values in self.others.items()}
        return replace(self, labels=labels or [], keys=keys, surfaces_c=self.surfaces_c[:, wanted], others=others)

    def only(self, places: list[int]) -> "Dataset":
        """With these thermocouples alone."""
        positions = self.positions_m and [self.positions_m[place] for place in places]
        names = [self.names[place] for place in places]
        return replace(self, names=names, positions_m=positions, surfaces_c=self.surfaces_c[places])


def _side_by_side(roles: list[Role]) -> list[list[int]]:
    """The columns of each table. Another starts where the time or a meter comes again. They share what only one has."""
    used = [place for place, role in enumerate(roles) if role != "ignore"]
    is_mirrored = bool(used) and roles[used[0]] == "surface" and roles[used[-1]] in ("time", "position")
    groups: list[list[int]] = [[]]
    for place in reversed(used) if is_mirrored else used:
        so_far = [roles[other] for other in groups[-1]]
        if roles[place] in so_far and roles[place] not in ("surface", "ambient", "manometer") and "surface" in so_far:
            groups.append([])
        groups[-1].append(place)
    if not all("surface" in [roles[place] for place in group] for group in groups):
        return [used]
    shared = [place for place in used if roles.count(roles[place]) == 1 and roles[place] != "surface"]
    return sorted(sorted({*group, *shared}) for group in groups)


def dataset_of(readings: Readings, roles: list[Role], case: AnalysisCase, work: Working) -> Dataset:
    """The first, where several tables stand side by side."""
    return _complete(_tables_of(readings, roles, case, work)[0], work)


def _tables_of(readings: Readings, roles: list[Role], case: AnalysisCase, work: Working) -> list[Dataset]:
    """With their gaps."""
    if len(case.columns) > len(readings.columns):
        raise InputError("columns", f"The table has only {len(readings.columns)} columns.")
    choices = case.columns + [ColumnChoice()] * (len(readings.columns) - len(case.columns))
    kept, unused = ~np.isin(readings.row_numbers, case.skip_rows), []
    for role, column, choice in zip(roles, readings.columns, choices, strict=True):
        if column.labels and words_of(column.name) == "specimen" and len(set(np.array(column.labels)[kept])) > 1:
            work.warn(
                "mixed_specimens",
                "These runs are on different specimens, but one rig is assumed. Leave out the rows of the others.",
            )
        if role == "ignore" and column.quantity == "temperature" and not choice.role:
            unused.append(f"“{column.name}”")
    if unused:
        work.warn(
            "derived_columns",
            f"These look worked out from the others, or beside the point, and were left out: {listed(unused)}.",
        )
    tables = []
    for group in _side_by_side(roles):
        by_role: dict[Role, list[tuple[int, Column]]] = {}
        for place in group:
            check_role(place, roles[place], readings.columns[place], by_role)
            by_role.setdefault(roles[place], []).append((place, readings.columns[place]))
        tables.append(_table(by_role, readings.row_numbers, kept, choices, case, work))
    names = [tuple(table.names) for table in tables]
    if len(set(names)) < len(names):
        tables = [
            replace(one, names=[f"{name}, set {number}" for name in one.names]) for number, one in enumerate(tables, 1)
        ]
    return tables


def _in_si(column: Column, role: Role, case: AnalysisCase) -> Array:
    """A manometer is in metres of water."""
    values, unit = np.array(column.values, dtype=float), find_unit(column.unit_found or "")
    if role in ("flow", "manometer") and not column.unit_found:
        raise InputError("columns", f"Give the unit of “{column.name}”.")
    if not unit or column.quantity != "unknown":
        return values
    if unit.quantity == "volume flow":
        values *= properties_at(case.fluid, 20, case.pressure_pa).density_kg_m3
    return values * unit.scale / (_WATER_KG_M3 * GRAVITY_M_S2 if unit.quantity == "pressure" else 1)


def _times_of(row_numbers: list[int], interval_s: float) -> Array:
    """A row that the reader skipped still took its turn, unless every other line is blank."""
    rows = np.array(row_numbers, dtype=float) - row_numbers[0]
    return np.asarray(interval_s * rows / np.diff(rows).min(initial=max(rows[-1], 1)))


def _one_ambient(columns: list[Column], values: Array, case: AnalysisCase, work: Working) -> Array:
    """The mean of several. If they disagree, it is of those that are named for the fluid."""
    if not (np.ptp(values, axis=0) > 3).mean() > 0.5:
        return np.asarray(values.mean(axis=0))
    fits = [bool(re.search("water|bath|oil|liquid", one.name.lower())) != FLUIDS[case.fluid].is_gas for one in columns]
    used = fits if any(fits) else [True] * len(fits)
    names = listed([f"“{one.name}”" for one, is_used in zip(columns, used, strict=True) if is_used])
    work.warn(
        "ambients_differ", f"The ambient’s columns disagree. It was taken from {names}. Ignore any that is not it."
    )
    return np.asarray(values[used].mean(axis=0))


def _table(
    by_role: dict[Role, list[tuple[int, Column]]],
    numbers: list[int],
    kept: Any,
    choices: list[ColumnChoice],
    case: AnalysisCase,
    work: Working,
) -> Dataset:
    if "surface" not in by_role:
        raise InputError("columns", "No column is a surface temperature. Say which ones are.")
    values = {role: np.array([_in_si(column, role, case) for _, column in own]) for role, own in by_role.items()}
    names, surfaces = [column.name for _, column in by_role["surface"]], values.pop("surface")
    others: dict[Role, Array] = {role: own.mean(axis=0) for role, own in values.items() if role != "sensor"}
    if "ambient" in values:
        others["ambient"] = _one_ambient([column for _, column in by_role["ambient"]], values["ambient"], case, work)
    if len(values.get("manometer", ())) == 2:  # its two limbs
        others["manometer"] = np.ptp(values["manometer"], axis=0)
    is_held = any(np.isfinite(others[role]).sum() == 1 for role in ("voltage", "current", "power") if role in others)
    if case.interval_s and "time" in others:
        work.warn("value_unused", "The table’s time was used, not your interval. To use yours, ignore its column.")
    elif case.interval_s:
        others["time"] = _times_of(numbers, case.interval_s)
        if len(set(np.diff(numbers).tolist())) > 1:
            work.warn("rows_missing", "Rows that are empty or hold words were each taken as one missed reading.")
    for role in [role for role in _SETTINGS if role in others]:
        if np.isfinite(others[role][0]) and np.isnan(others[role]).mean() >= 0.5 and "position" not in others:
            others[role] = filled_down(others[role])
            name = by_role[role][0][1].name
            work.warn("filled_down", f"“{name}” is mostly empty, so each value was taken to hold until the next.")
    key = next((by_role[role][0][1] for role in ("sensor", "position") if role in by_role), None)
    keys = (
        None if key is None else (key.labels or ["" if mark is None else f"{key.name} {mark:g}" for mark in key.values])
    )
    positions = [
        column.position_m if choices[place].position_m is None else choices[place].position_m
        for place, column in by_role["surface"]
    ]
    known = [position for position in positions if position is not None]
    if 0 < len(known) < len(positions) and not keys:
        raise InputError("columns", "Give a position for every surface thermocouple, or for none.")
    data = Dataset(
        [f"Row {number}" for number in numbers], names, None if keys else known or None, surfaces, others, keys, is_held
    )
    # A table that is shorter than the one beside it simply ends.
    own_axis = others.get(
        "time", others.get("position", np.full(len(numbers), np.nan if len(by_role) < len(choices) else 0))
    )
    data = data.select(kept & ~(np.isnan(surfaces).all(axis=0) & np.isnan(own_axis)))
    if "time" in others:
        return data
    if data.keys is not None:
        data = _by_rows(names, data.keys if "sensor" in by_role else data.labels, data.surfaces_c, data.others)
    is_wild = partial(_is_wild_in_runs, data.surfaces_c, bool(case.slab))
    return _without_open_probes(data, is_wild, work)


def _is_wild_in_runs(surfaces_c: Array, is_slab: bool, celsius: Array) -> Any:
    """Impossible; or, beside two other thermocouples, several times their reading or a dead zero. A slab's may be."""
    wild = ~np.isnan(celsius) & ~is_possible(celsius)
    if len(surfaces_c) < 3:
        return wild
    ranked = np.sort(np.nan_to_num(surfaces_c), axis=0)
    is_dead = (celsius == 0) & (ranked[0] == 0) & (ranked[1] > 20)
    return wild | (((celsius > 3 * np.abs(ranked[-2]) + 100) | is_dead) & (not is_slab))


def _without_open_probes(data: Dataset, is_wild: Callable[[Array], Any], work: Working) -> Dataset:
    """Their values become gaps. A thermocouple that is mostly open goes altogether."""
    surfaces, others, sound = data.surfaces_c.copy(), dict(data.others), []
    rooms = {role: others[role].copy() for role in others if role in ("ambient", "warm_room", "inlet", "outlet")}
    named = [*zip(data.names, surfaces, strict=True), *((role.replace("_", " "), own) for role, own in rooms.items())]
    for place, (name, celsius) in enumerate(named):
        rows = np.flatnonzero(is_wild(celsius))
        is_dead = 2 * len(rows) > np.isfinite(celsius).sum() and 1 < len(surfaces) > place
        if rows.size:
            which = (
                "It was left out" if is_dead else f"These were left out: {listed([data.labels[row] for row in rows])}"
            )
            work.warn(
                "open_probe",
                f"“{name}” has wild values such as {celsius[rows[0]]:g}, as a loose or open probe gives. {which}.",
            )
        celsius[rows] = np.nan
        sound += [place] * (place < len(surfaces) and not is_dead)
    if not sound:
        raise InputError(
            "columns", "Every surface thermocouple has wild values, as an open probe gives. Check the units."
        )
    return replace(data, surfaces_c=surfaces, others=others | rooms).only(sound)


def _by_rows(runs: list[str], sensors: list[str], temperatures: Array, others: dict[Role, Array]) -> Dataset:
    """A row for each thermocouple, so that each column of temperatures is a run."""
    if len(set(sensors)) < len(sensors):
        raise InputError(
            "columns", "Give each thermocouple either one row or one column. This table has several rows for each."
        )
    heater = [others[role] for role in ("voltage", "current", "power") if role in others]
    if any(
        np.nanmax(values) - np.nanmin(values) > 0.1 * abs(np.nanmax(values))
        for values in heater
        if np.isfinite(values).any()
    ):
        raise InputError(
            "columns",
            "The power changes down this table, so it holds several runs. Give each run its own row, with a column "
            "for each thermocouple, or leave out the rows of all but one.",
        )
    is_air = np.array([is_ambient(sensor) for sensor in sensors], dtype=bool)
    positions = others.pop("position", None)
    if positions is not None and np.isnan(positions[~is_air]).any():
        raise InputError("columns", f"{np.array(sensors)[~is_air & np.isnan(positions)][0]} has no position.")
    shared = {
        role: np.full(len(runs), np.nanmean(values) if not np.isnan(values).all() else np.nan)
        for role, values in others.items()
    }
    if is_air.any():
        shared["ambient"] = temperatures[:, is_air].mean(axis=1)
    places = None if positions is None else positions[~is_air].tolist()
    return Dataset(runs, np.array(sensors)[~is_air].tolist(), places, temperatures[:, ~is_air].T, shared)


def _complete(data: Dataset, work: Working) -> Dataset:
    """Without the rows that have a gap, since a mean of fewer thermocouples is a different quantity."""
    if len(data.names) > 64:
        raise InputError("columns", "There can be at most 64 surface thermocouples.")
    is_whole = ~np.isnan(np.vstack([data.surfaces_c, *data.others.values()])).any(axis=0)
    if not (is_whole.any() and data.names):
        raise InputError(
            "columns", "No row has a value in every column that is used. Set an empty column to be ignored."
        )
    if not is_whole.all():
        gaps = [data.labels[index] for index in np.flatnonzero(~is_whole)]
        work.warn("incomplete_rows", f"These lack a reading and were left out of the analysis: {listed(gaps)}.")
    return data.select(is_whole)
