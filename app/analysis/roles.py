"""What each column is for. Its heading, its unit and its values each give points, which are log odds."""

import math
import re
from collections import defaultdict
from collections.abc import Mapping
from typing import cast

import numpy as np
from pydantic import Field

from app.analysis._series import is_possible
from app.analysis.case import ColumnChoice, Role
from app.errors import InputError
from app.physics.base import Array, Output
from app.readings._vocabulary import BODY, SURFACE
from app.readings.headings import _FOREIGN, AMBIENT, COUNTER, DIFFERENCE, _measures, words_of
from app.readings.tables import Column, Readings
from app.readings.units import find_unit

LEAST_LOGGED_ROWS = 5
SURE_ENOUGH = 0.75

_Points = dict[str, float]
_THERMOMETERS = ("surface", "ambient", "warm_room", "inlet", "outlet")
_BY_MEASURE = {name: name for name in ("temperature", "time", "voltage", "current", "power")} | {
    "distance": "position",
    "speed": "velocity",
    "heat flux": "heat_flux",
    "mass flow": "flow",
    "volume flow": "flow",
    "head": "manometer",
}
_SURFACE = rf"{SURFACE}|^t ?[sw]\b"
_NUMBERED = r"^t ?c? ?\d"
# Where a thermometer is, and the points that such words give.
_PLACES = [
    ("surface", _SURFACE, 6),
    ("surface", BODY.replace("|probe", ""), 4),
    ("surface", f"{_NUMBERED}|thermo", 1),
    ("ambient", AMBIENT, 3),
    ("ambient", r"amb|room|\blab\b|raum|umgebung|surround|\binf|∞|outdoor", 4),
    ("ambient", r"\bair\b|aire|luft|^t ?(a|air)$", 2),
    ("warm_room", r"^(warm room|indoor)", 12),
    ("inlet", r"inlet|entry|entrada|\bin$|^t ?i(n|\b)", 9),
    ("outlet", r"outlet|exit|salida|\bout$|^t ?o(ut|\b)", 9),
]
_BESIDE = (
    r"film|^t ?f$|set ?point|target|dew|wet bulb|junction|\bcjc?\b|batt|emf|error|uncert|\bstd|diamet|thick"
    r"|predict|theor"
)
_INSIDE = r"heater|core|element|inside|inner|cent(re|er)"
_MEAN = r"avg|average|mean"
_CHANNEL = r"chan|^ch\b|sensor|probe|thermo|^tc\b|\brun\b|trial|test|mug|cup|series|name|\bid\b"


class Guess(Output):
    role: Role
    confidence: float = Field(description="From 0 to 1. It is 1 for a role that was given.")
    other: Role = Field(description="The next likeliest.")


def is_ambient(name: str) -> bool:
    return _odds(_place_points(name)).get("ambient", 0) > 0.5


def _odds(points: Mapping[str, float]) -> _Points:
    total = sum(map(math.exp, points.values()))
    return {role: math.exp(score) / total for role, score in points.items()}


def _place_points(name: str) -> _Points:
    points = defaultdict[str, float](float, surface=2, ambient=0)
    for role, pattern, score in _PLACES:
        points[role] += score * bool(re.search(pattern, words_of(name)))
    return {role: score for role, score in points.items() if score or role == "ambient"}


def _is_key(column: Column, values: Array, is_logged: bool, has_meters: bool) -> bool:
    """Whether it says which thermocouple or which run each row is of."""
    if (
        column.labels
        and sum(bool(re.match(f"{_NUMBERED}|{_SURFACE}", words_of(one))) for one in column.labels[:99]) > 1
    ):
        return True
    marks = column.labels or values.tolist()
    is_named = bool(re.search(_CHANNEL, words_of(column.name))) and not column.unit_found
    is_index = column.labels or (np.isin(values, np.arange(1000)).all() and "temperature" not in _named_by(column))
    if not is_logged:  # a row for each thermocouple
        is_probe = re.search(r"chan|sensor|probe|thermo|^tc\b", words_of(column.name))
        is_index = column.labels or (is_index and not has_meters and np.ptp(values) < 2 * len(values))
        return bool(is_probe and is_named and is_index and 1 < len(set(marks)) == len(marks))
    takes_turns = bool(column.labels) and sum(map(str.__ne__, marks, marks[1:])) > len(marks) / 2
    return bool(
        is_index and (is_named or takes_turns) and 2 <= len(set(marks)) <= min(64, len(marks) / LEAST_LOGGED_ROWS)
    )


def _named_by(column: Column) -> set[str]:
    return {measure for measure, score in _measures(column.name).items() if score >= 4}


def _kind_points(column: Column, values: Array, rig: str) -> _Points:
    """For what the column measures. A thermometer's place is weighed apart."""
    points, words = defaultdict[str, float](float, ignore=1), words_of(column.name)
    if column.labels or not values.size:
        return {"ignore": 1}
    for measure, score in (named := _measures(column.name)).items():
        points[_BY_MEASURE.get(measure, "ignore")] += score
    if column.unit_found:
        unit = find_unit(column.unit_found)
        points[_BY_MEASURE.get(unit.quantity if unit else column.quantity, "ignore")] += 8
    elif _FOREIGN.search(column.name):
        points["ignore"] += 8
    elif column.quantity == "temperature" and not named:
        points["temperature"] += 3
    if re.search(_BESIDE, words) or COUNTER.fullmatch(words) or DIFFERENCE.search(column.name):
        points["ignore"] += 20 * ("head" not in named and not (column.quantity == "time" and column.unit_found))
    if "head" in named:
        points["manometer"] += 12

    steps, is_long = np.diff(values), len(values) >= LEAST_LOGGED_ROWS
    if "temperature" in points and not column.unit_found:
        counts = len(values) > 2 and values[0] <= 1 and (steps == 1).all()
        points["temperature"] -= 5 * (counts or not (named or is_possible(values).any()))
    if "time" in points:
        points["time"] -= 20 * (not is_long or min(np.mean(steps < 0), np.mean(steps > 0)) > 0.3)
    elif is_long and not (named or column.unit_found) and (steps > 0).all() and np.ptp(steps) < 0.1 * steps[0]:
        points["time"] += 0.5
    if "position" in points and len(values) > 1:
        points["position"] -= 20 * (not steps.any())
    for role in ("flow", "manometer") if rig != "pipe" else ():
        points["ignore"] += points.pop(role, 0)
    if column.quantity == "unknown" and not column.unit_found:  # the reader has found a unit that is none of these
        for role in ("temperature", "time", "voltage", "current", "power", "position"):
            points[role] -= 4 * (role in points and bool(named))
    return {role: score for role, score in points.items() if score or role == "ignore"}


def _placed(columns: dict[int, Column], values: list[Array], rig: str) -> dict[int, _Points]:
    """Points for each thermometer's place. The room's stays still near 20 °C while the others do not."""
    points = {place: _place_points(column.name) for place, column in columns.items()}
    for own in points.values() if rig != "pipe" else ():
        own["ambient"] += own.pop("inlet", 0) / 3
        own |= {"ignore": own.pop("outlet")} if "outlet" in own else {}
    ranges = {
        place: np.percentile(real, [5, 95])
        for place in columns
        if (real := values[place][is_possible(values[place])]).size
    }
    means = [place for place, column in columns.items() if re.search(_MEAN, words_of(column.name))]
    if sum(own["surface"] > own["ambient"] for own in points.values()) > len(means) + 1:  # the student's own mean
        for place in means:
            points[place]["ignore"] = points[place]["surface"] + 3
    if rig == "body" and any(re.search(_SURFACE, words_of(column.name)) for column in columns.values()):
        for place, column in columns.items():
            if re.search(_INSIDE, words := words_of(column.name)) and not re.search(_SURFACE, words):
                points[place]["ignore"] = points[place]["surface"] + 1
    if rig != "body" or len(ranges) < 2:
        return points
    away = {place: max(abs(low - 22), abs(high - 22)) for place, (low, high) in ranges.items()}
    room, runner_up = sorted(away, key=away.__getitem__)[:2]
    has_room = any(own["ambient"] > own["surface"] + 2 for own in points.values())
    for place, (low, high) in ranges.items():
        is_log = len(values[place]) >= 3
        is_still = is_log and high - low < 0.15 * min(np.ptp(ranges[other]) for other in ranges if other != place)
        if place == room and not has_room and away[place] < min(23, away[runner_up] - 10):
            points[place]["ambient"] += 2.5 * (not _measures(columns[place].name)) + 3.5 * is_still + 0.5
        elif place != room and "ignore" not in points[place] and high - low > 5 + 3 * np.ptp(ranges[room]):
            points[place]["surface"] += 3
    return points


def _guess(odds: _Points) -> Guess:
    best, other, *_ = [*sorted(odds, key=odds.__getitem__, reverse=True), "ignore"]
    return Guess(role=cast(Role, best), confidence=round(odds[best], 2), other=cast(Role, other))


def guesses_of(readings: Readings, choices: list[ColumnChoice], rig: str = "body") -> list[Guess]:
    """`rig` is body, slab, fin or pipe."""
    columns = readings.columns
    values = [(array := np.array(column.values, dtype=float))[~np.isnan(array)] for column in columns]
    kinds = [_odds(_kind_points(column, own, rig)) for column, own in zip(columns, values, strict=True)]
    is_logged = any(kind.get("time", 0) > 0.5 for kind in kinds)
    has_meters = any(
        kind.get("voltage", 0) + kind.get("power", 0) > 0.5 and len(own) > 1
        for kind, own in zip(kinds, values, strict=True)
    )
    keys = [
        place
        for place, column in enumerate(columns)
        if values[place].size in (0, readings.rows) and _is_key(column, values[place], is_logged, has_meters)
    ][:1]
    for place in keys:
        kinds[place] = {"sensor": 0.95, "ignore": 0.05}
    has_runs = (
        not keys
        and readings.rows <= 100
        and any(words_of(one.name) in ("run", "trial") and len(set(one.values)) > 1 for one in columns)
    )
    warm_names = [one.name for one, kind in zip(columns, kinds, strict=True) if kind.get("temperature", 0) > 0.5]
    if all(map(is_ambient, warm_names)):  # then whatever could be the surface probably is
        for place, column in enumerate(columns):
            is_bare = not (column.unit_found or _measures(column.name) or COUNTER.fullmatch(words_of(column.name)))
            if (
                is_bare
                and kinds[place].keys() == {"ignore"}
                and values[place].size
                and 0 < np.median(values[place]) < 600
            ):
                kinds[place] = {"temperature": 0.7, "ignore": 0.3}
    places = _placed(
        {place: columns[place] for place, kind in enumerate(kinds) if kind.get("temperature", 0) > 0.5}, values, rig
    )
    guesses = []
    for place, kind in enumerate(kinds):
        warm, odds = kind.pop("temperature", 0), defaultdict(float, kind)
        for role, share in _odds(places.get(place, {"surface": 0})).items():
            odds[role] += warm * share
        odds["ignore"] += odds.pop("time", 0) if has_runs else 0  # a table of runs, each with its clock
        guesses.append(_guess(odds))
    given = {place: choice.role for place, choice in enumerate(choices[: len(columns)]) if choice.role}
    for place, role in given.items():
        guesses[place] = Guess(role=role, confidence=1, other=guesses[place].role)
    return _without_repeats(guesses, columns, given)


def _without_repeats(guesses: list[Guess], columns: list[Column], given: Mapping[int, Role]) -> list[Guess]:
    """A second column for the time or a meter is ignored, unless it has temperatures of its own beside it."""
    surfaces = [place for place, guess in enumerate(guesses) if guess.role == "surface"]
    latest: dict[Role, int] = {}
    for place, guess in enumerate(guesses):
        if guess.role in (*_THERMOMETERS, "manometer", "ignore"):
            continue
        before = latest.get(guess.role, next((other for other, role in given.items() if role == guess.role), place))
        low, high = sorted((before, place))
        is_alike = len({re.sub(r"[\d\s#]", "", words_of(columns[one].name)) for one in (low, high)}) == 1
        is_apart = any(low < one < high for one in surfaces) and (surfaces[-1] > high or surfaces[0] < low)
        if place in given or before == place or (is_apart and (is_alike or guess.role in ("time", "position"))):
            latest[guess.role] = place
        else:
            guesses[place] = Guess(role="ignore", confidence=0.9 if guess.role == "time" else 0.6, other=guess.role)
    return guesses


def roles_of(readings: Readings, choices: list[ColumnChoice]) -> list[Role]:
    """The student's choice for each column, or else the likeliest."""
    return [guess.role for guess in guesses_of(readings, choices)]


def check_role(place: int, role: Role, column: Column, so_far: dict[Role, list[tuple[int, Column]]]) -> None:
    field = f"columns.{place}.role"
    wanted = ["temperature"] if role in _THERMOMETERS else [name for name, own in _BY_MEASURE.items() if own == role]
    wanted = ["distance", "pressure"] if role == "manometer" else wanted
    unit = find_unit(column.unit_found) if column.unit_found else None
    if column.labels and role not in ("sensor", "ignore"):
        raise InputError(field, f"“{column.name}” holds words, not numbers.")
    if role in _THERMOMETERS and column.quantity == "unknown" and DIFFERENCE.search(column.name):
        raise InputError(field, f"“{column.name}” is a difference, not a temperature. Rename it or ignore it.")
    if wanted and column.unit_found and (unit.quantity if unit else column.quantity) not in wanted:
        raise InputError(
            field,
            f"“{column.name}” is in {column.unit_found}, which is no unit of {wanted[0]}. Change its unit or its role.",
        )
    if len(so_far.get(role, ())) > (role == "manometer") and role not in ("surface", "ambient", "ignore"):
        raise InputError(field, f"Only one column can be the {role.replace('_', ' ')}.")
