"""A log's tables, sorted into one dataset for each body that was logged."""

import re
from dataclasses import replace
from itertools import pairwise

import numpy as np

from app.analysis._series import Mask, binned, interpolated, is_wild, rolling_median
from app.analysis.case import AnalysisCase, Role, Stretch
from app.analysis.dataset import Dataset, _complete, _without_open_probes
from app.analysis.roles import LEAST_LOGGED_ROWS, is_ambient
from app.errors import InputError
from app.physics.base import Array
from app.physics.working import Working
from app.readings.headings import read_heading, words_of
from app.readings.layout import MOST_CELLS, listed

MOST_CURVES = 24
_UNLIKE = 1.25  # the ratio of two rates of cooling that one body would not have
_VESSEL = r"mug|cup|beaker|flask|bottle|\bcan\b|\brun\b|trial"
_METERS: dict[str, Role] = {"voltage": "voltage", "current": "current", "power": "power"}


def curves_of(tables: list[Dataset], case: AnalysisCase, work: Working) -> list[Dataset]:
    runs = [run for table in tables for run in _runs(table.select(~np.isnan(table.others["time"])))]
    runs = [_chosen(_with_room(_without_open_probes(run, is_wild, work), case, work), case) for run in runs]
    runs = [run for run in runs if len(run.labels) >= LEAST_LOGGED_ROWS and np.ptp(run.others["time"]) > 1e-6]
    if not runs:
        field = "keep" if case.keep else "leave_out" if case.leave_out else "columns"
        advice = "For separate runs, ignore the time column." if field == "columns" else "Choose a longer stretch."
        raise InputError(field, f"A log needs {LEAST_LOGGED_ROWS} rows at different times. {advice}")
    curves = []
    for run in [_merged(runs)] if case.pool and len(runs) > 1 else runs:
        is_several = (
            len(run.names) > 1 and case.body and (_are_unlike(run, case) if case.pool is None else not case.pool)
        )
        if is_several:
            curves += [run.only([place]).select(~np.isnan(own)) for place, own in enumerate(run.surfaces_c)]
        else:
            curves.append(run)
    if len(curves) > MOST_CURVES:
        raise InputError("columns", f"There can be at most {MOST_CURVES} curves. Ignore some columns, or pool them.")
    if len(curves) > 1 and case.pool is None:
        names = listed([f"“{curve.names[0]}”" for curve in curves])
        work.warn(
            "separate_curves",
            f"These look like different bodies or runs, so each has its own result: {names}. If they are of one "
            "body, pool them.",
        )
    return [_complete(_in_step(curve), work) for curve in curves if curve.labels]


def _runs(table: Dataset) -> list[Dataset]:
    """One, unless the clock starts again. Channels that share the rows are each given a series of their own."""
    times, keys = table.others["time"], list(dict.fromkeys(filter(None, table.keys or ())))
    if len(keys) > 64 or len(keys) * len(times) > 2 * MOST_CELLS:
        raise InputError("columns", "Too many different names or positions take turns in this log. The limit is 64.")
    marks = np.array(table.keys or [])
    if keys and len(table.names) == 1 and not re.search(r"\brun\b|trial|test", keys[0].lower()):
        return [_by_channel(table, {key: marks == key for key in keys}).select(np.argsort(times, kind="stable"))]
    table = replace(table, keys=None, others={role: own for role, own in table.others.items() if role != "position"})
    if keys:
        return [
            replace(run, names=[f"{key}: {name}" for name in run.names])
            for key in keys
            for run in _runs(table.select(marks == key))
        ]
    if (np.diff(times) <= 0).all():  # the newest first
        return [table.select(slice(None, None, -1))]
    backward = np.flatnonzero(np.diff(times) < 0) + 1
    parts = np.split(np.arange(len(times)), backward)
    for before, part in pairwise(parts):
        starts_again = times[part[0]] <= times[before[0]] + 0.1 * np.ptp(times[before])
        if not starts_again or min(len(before), len(part)) < LEAST_LOGGED_ROWS or len(parts) > MOST_CURVES:
            raise InputError(
                "skip_rows",
                f"The time goes backward between {table.labels[before[-1]]} and the next. Leave the wrong one out.",
            )
    if len(parts) == 1:
        return [table]
    return [
        replace(table.select(part), names=[f"{name}, run {number}" for name in table.names])
        for number, part in enumerate(parts, 1)
    ]


def _by_channel(table: Dataset, rows: dict[str, Mask]) -> Dataset:
    others, surfaces = dict(table.others), {}
    for key, own in rows.items():
        role = "ambient" if is_ambient(key) else _METERS.get(read_heading(key).quantity)
        series = np.where(own, table.surfaces_c[0], np.nan)
        if role:
            others[role] = series
        else:
            surfaces[key] = series
    if not surfaces:
        raise InputError("columns", "None of the channels is a surface temperature.")
    places = others.pop("position", None)
    positions = None if places is None else [float(places[rows[key]][0]) for key in surfaces]
    names = [f"Channel {key}" if key.isdigit() else key for key in surfaces]
    return Dataset(table.labels, names, positions, np.array(list(surfaces.values())), others, None, table.is_power_held)


def _with_room(run: Dataset, case: AnalysisCase, work: Working) -> Dataset:
    """With no ambient to be had, a channel that stays near 20 °C while the others move is taken for it."""
    if not case.body or case.ambient_c is not None or "ambient" in run.others or len(run.names) < 2:
        return run
    low, high = np.array(
        [np.percentile(own[~np.isnan(own)], [5, 95]) if np.isfinite(own).any() else [0, 0] for own in run.surfaces_c]
    ).T
    room, *rest = np.argsort(high - low).tolist()
    if not (5 < low[room] <= high[room] < 40 and high[room] - low[room] < 0.15 * (high - low)[rest[0]]):
        return run
    work.warn("role_uncertain", f"“{run.names[room]}” hardly moves, so it was taken as the ambient.")
    return replace(run.only(sorted(rest)), others=run.others | {"ambient": run.surfaces_c[room]})


def _chosen(run: Dataset, case: AnalysisCase) -> Dataset:
    """The stretches that were asked for. What is logged less often than the surface is first read in between."""
    times = run.others["time"]

    def within(stretch: Stretch) -> Mask:
        return (times >= (-np.inf if stretch.from_s is None else stretch.from_s)) & (
            times <= (np.inf if stretch.to_s is None else stretch.to_s)
        )

    def between(own: Array) -> Array:
        known = ~np.isnan(own)
        return np.interp(times, times[known], own[known]) if 0 < known.mean() <= 0.6 else own

    kept = within(case.keep or Stretch()) & ~np.isnan(run.surfaces_c).all(axis=0)
    for stretch in case.leave_out:
        kept &= ~within(stretch) | (stretch == Stretch())
    return (
        replace(run, others={role: between(own) for role, own in run.others.items()}).select(kept)
        if times.size
        else run
    )


def _merged(runs: list[Dataset]) -> Dataset:
    """On the first one's clock."""
    first = runs[0]
    surfaces = [
        np.interp(first.others["time"], run.others["time"], own, np.nan, np.nan)
        for run in runs
        for own in _in_step(run, trim=False).surfaces_c
    ]
    return replace(
        first, names=[name for run in runs for name in run.names], positions_m=None, surfaces_c=np.array(surfaces)
    )


def _in_step(run: Dataset, *, trim: bool = True) -> Dataset:
    """Thermocouples that are read in turn, each at the times of them all."""
    if np.isnan(run.surfaces_c).any(axis=0).mean() < 0.9:
        return run
    run = replace(run, surfaces_c=np.array([interpolated(run.others["time"], own) for own in run.surfaces_c]))
    return run.select(~np.isnan(run.surfaces_c).any(axis=0)) if trim else run


def _are_unlike(run: Dataset, case: AnalysisCase) -> bool:
    """Thermocouples on one body lose the same share of their excess in the same time."""
    if run.power_w is not None or case.power_w is not None or run.positions_m:
        return False
    vessels = [re.search(rf"({_VESSEL}) ?#?\w?\b", words_of(name)) for name in run.names]
    if all(vessels) and len({found[0] for found in vessels if found}) == len(vessels):
        return True
    whole = _in_step(run)
    whole = whole.select(~np.isnan(whole.surfaces_c).any(axis=0))
    ambient = whole.get("ambient", case.ambient_c)
    if len(whole.labels) < LEAST_LOGGED_ROWS or ambient is None or np.isnan(ambient).all():
        return ambient is not None
    _, *columns = binned(whole.others["time"], *(whole.surfaces_c - np.nanmedian(ambient)))
    rises = np.array([rolling_median(own, 5) for own in columns])
    size = np.abs(rises).mean(axis=0)
    start = int(np.flatnonzero(size >= 0.95 * size.max())[-1])
    end = start + int(np.argmin(np.abs(size[start:] - 0.5 * size[start])))
    if np.ptp(np.sign(rises[:, start])):
        return True
    if size[start] - size[end] < 2:
        return False
    rates = np.log(np.maximum(np.abs(rises[:, start]), 0.1) / np.maximum(np.abs(rises[:, end]), 0.1))
    return bool(rates.max() > _UNLIKE * rates.min())
