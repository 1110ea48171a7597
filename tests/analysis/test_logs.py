"""Curves whose h is known, written with a logger's habits."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from app.errors import InputError
from app.figures.analysis import analysis_figures
from tests.analysis.test_analysis import analysed, codes
from tests.support.cases import rod, sphere

AREA_M2, CAPACITY_J_K = math.pi * 0.03**2, 50
BALL = {"body": sphere(0.03), "heat_capacity_j_k": CAPACITY_J_K, "ambient_c": 20}
EXACT = dict.fromkeys(("temperature_k", "diameter_m", "heat_capacity"), 0)
TIMES_S = np.arange(0, 2400, 20.0)


def cooling(h=14, times_s=TIMES_S, start_k=55):
    return 20 + start_k * np.exp(-h * AREA_M2 / CAPACITY_J_K * np.maximum(times_s, 0))


def log(*columns, headings="Time (s),Ball (°C)", times_s=TIMES_S, **case):
    return analysed(headings, zip(times_s, *(np.round(one, 2) for one in columns), strict=True), **BALL | case)


def hs(analysis):
    return [curve.h_w_m2k.value for curve in analysis.curves]


@st.composite
def logs(draw):
    h, start_k, rows = draw(st.floats(4, 150)), draw(st.sampled_from([-17, 25, 60, 130])), draw(st.integers(40, 1500))
    habits = draw(st.sets(st.sampled_from(["quantised", "spiked", "gapped", "uneven", "interleaved", "open"])))
    chance, span_s = (
        np.random.default_rng(draw(st.integers(0, 999))),
        draw(st.floats(0.7, 4)) * CAPACITY_J_K / h / AREA_M2,
    )
    times = np.sort(chance.uniform(0, span_s, rows)) if "uneven" in habits else np.linspace(0, span_s, rows)
    read = cooling(h, times, start_k) + chance.normal(0, 0.08, rows)
    if "spiked" in habits:
        place = chance.integers(rows - 3)
        read[place : place + 3] += chance.choice([-1, 1]) * chance.uniform(3, 40, 3)
    if "open" in habits:
        read[chance.choice(rows, 3)] = chance.choice([-127, 9999, -1e7, 0])
    read = read.round(0 if "quantised" in habits else 2)
    table = [[f"{time:.3f}", "ball", celsius] for time, celsius in zip(times, read, strict=True)]
    if "gapped" in habits:
        del table[rows // 3 : rows // 2]
    if "interleaved" in habits:
        return h, "Time (s),Channel,Value", [one for row in table for one in (row, [row[0], "room", 20])]
    return h, "Time (s),Ball (°C)", [row[::2] for row in table]


@settings(max_examples=120)
@given(logs())
def test_h_is_recovered_within_the_uncertainty_that_the_scatter_alone_gives(made):
    h, headings, rows = made
    [curve] = analysed(headings, rows, **BALL, uncertainties=EXACT).curves
    assert abs(curve.h_w_m2k.value - h) <= 4 * curve.h_w_m2k.uncertainty < 0.2 * h
    assert curve.time_constant_s.value == pytest.approx(CAPACITY_J_K / curve.h_w_m2k.value / AREA_M2)


def test_the_uncertainty_is_what_a_thermometer_s_error_would_do():
    [true], [shifted] = (
        log(cooling(), ambient_c=air, uncertainties=EXACT | {"temperature_k": 0.02}).curves for air in (20, 20.02)
    )
    assert true.h_w_m2k.uncertainty == pytest.approx(2**0.5 * (shifted.h_w_m2k.value - true.h_w_m2k.value), rel=0.1)


def test_an_h_that_goes_as_the_fourth_root_is_followed():
    rises = (55**-0.25 + 0.25 * 5 * AREA_M2 / CAPACITY_J_K * TIMES_S) ** -4  # for h = 5·ΔT^¼
    [curve] = log(20 + rises).curves
    assert curve.stretches[0].exponent == pytest.approx(0.25, abs=0.005)
    assert [one.h_w_m2k.value / (one.surface_c - 20) ** 0.25 for one in curve.points] == pytest.approx(
        [5] * 10, rel=0.005
    )


A, B = cooling(12).round(2), cooling(30, start_k=45).round(2)
PAIRS = list(zip(TIMES_S, A, B, strict=True))
SEVERAL = {
    "side by side": (
        "Time (s),T (°C),Time (s),T (°C)",
        [[t, a, *([t, b] if t < 1500 else ["", ""])] for t, a, b in PAIRS],
    ),
    "each before its time": ("T (°C),t (s),T (°C),t (s)", [[a, t, b, t] for t, a, b in PAIRS]),
    "mugs": ("Time (s),Mug A,Mug B", PAIRS),
    "numbered probes": ("Time (s),T1,T2,Room", [[*row, 20] for row in PAIRS]),
    "named channels": ("Time (s),Sensor,Temp", [row for t, a, b in PAIRS for row in ([t, "red", a], [t, "blue", b])]),
    "numbered channels": ("t (s),Channel,Value", [row for t, a, b in PAIRS for row in ([t, 101, a], [t, 102, b])]),
    "labelled cells": (
        "",
        [
            row
            for t, a, b in PAIRS
            for row in ([f"10:{t // 60:02.0f}:{t % 60:02.0f}", f"{n}: {c}"] for n, c in ((1, a), (2, b)))
        ],
    ),
    "a cell on each row": ("t (s),T1,T2", [row for t, a, b in PAIRS for row in ([t, a, ""], [t + 0.1, "", b])]),
    "numbered runs": ("Run,t (s),T (°C)", [[run, row[0], row[run]] for run in (1, 2) for row in PAIRS]),
    "a clock that starts again": ("t (s),T (°C)", [[row[0], row[run]] for run in (1, 2) for row in PAIRS]),
}


@pytest.mark.parametrize("layout", SEVERAL)
def test_each_curve_has_its_own_h_unless_they_are_pooled(layout):
    apart, pooled = (analysed(*SEVERAL[layout], **BALL, pool=pool) for pool in (None, True))
    assert (hs(apart), "separate_curves" in codes(apart)) == (pytest.approx([12, 30], rel=0.005), True)
    assert apart.lumped == apart.curves[0]
    assert [13 < h < 29 for h in hs(pooled)] == [True]
    assert len(analysis_figures(apart)["residuals"]["data"]) == 2


def test_thermocouples_that_cool_alike_are_one_body_unless_told_otherwise():
    both = {"headings": "t (s),Top (°C),Foot (°C)"}
    assert hs(log(cooling(), cooling(start_k=48), **both)) == pytest.approx([14], rel=0.002)
    assert hs(log(cooling(), cooling(start_k=48), **both, pool=False)) == pytest.approx([14, 14], rel=0.002)


def test_a_log_with_no_time_asks_for_its_interval():
    rows = [[celsius] for celsius in cooling()[:60].round(1)]
    for power in ({}, {"power_w": 2}):
        with pytest.raises(InputError, match="interval") as refusal:
            analysed("Ball (°C)", rows, **BALL, **power)
        assert refusal.value.field == "interval_s"
    assert hs(analysed("Ball (°C)", rows, **BALL, interval_s=20, skip_rows=[9])) == pytest.approx([14], rel=0.005)


@pytest.mark.parametrize("code", [-1.25e7, -127, 0, 85, 2047.75, 9.9e37])
def test_an_open_probe_is_left_out_and_named(code):
    read = cooling()
    read[30:55] = code
    found = log(read)
    assert (hs(found), "open_probe" in codes(found), found.log.plateaus) == (pytest.approx([14], rel=0.002), True, [])


def test_a_probe_that_is_always_open_goes_and_the_others_stay():
    found = log(cooling(), np.full(120, -9999), headings="t (s),T1 (°C),T2 (°C)")
    assert hs(found) == pytest.approx([14], rel=0.002)
    assert "“T2 (°C)” has wild values" in " ".join(one.message for one in found.warnings)


@pytest.mark.parametrize("step", [0.1, 1])
@pytest.mark.parametrize("power", [{}, {"power_w": 2}])
@pytest.mark.parametrize("h", [3, 14])
def test_the_start_of_a_cooling_curve_is_not_steady(h, power, step):
    times = np.arange(0, 1500, 2.0)
    found = log(np.round(cooling(h, times) / step) * step, times_s=times, **power)
    assert (found.log.plateaus, hs(found)) == ([], pytest.approx([h], rel=0.03))


@pytest.mark.parametrize("habit", ["bump", "spike", "flicker"])
def test_a_plateau_is_found_through_a_logger_s_habits(habit):
    read, air = cooling(9, TIMES_S - 800, 50), np.full(120, 20.0)
    if habit == "bump":
        air[25:30] += 2
    elif habit == "spike":
        read[30:32] += 4
    else:
        read = np.round(read + 0.45 + 0.1 * np.sin(np.arange(120)))
    found = log(read, air, headings="t (s),Ball (°C),Air (°C)", power_w=9 * AREA_M2 * 50)
    assert [one.h_w_m2k.value for one in found.steady.runs] + hs(found) == pytest.approx([9, 9], rel=0.03)


def test_meters_written_once_hold_while_it_is_heated():
    read = cooling(9, TIMES_S - 800, 50).round(2)
    rows = [
        [t, celsius, *([10, 0.9 * AREA_M2 * 50] if not t else ["", ""])]
        for t, celsius in zip(TIMES_S, read, strict=True)
    ]
    found = analysed("t (s),T (°C),V (V),I (A)", rows, **BALL)
    assert [found.steady.runs[0].h_w_m2k.value, *hs(found)] == pytest.approx([9, 9], rel=0.005)


def test_a_stretch_can_be_chosen_or_left_out():
    read = np.where(TIMES_S < 1200, cooling(10), cooling(40, TIMES_S - 1200, cooling(10)[60] - 20))
    assert "poor_fit" in codes(log(read))
    assert hs(log(read, keep={"to_s": 1200})) + hs(log(read, leave_out=[{"to_s": 1200}])) == pytest.approx(
        [10, 40], rel=0.005
    )
    with pytest.raises(InputError, match="longer stretch"):
        log(read, keep={"from_s": 5000})


@pytest.mark.parametrize(
    "mistake", [{"headings": "Time (ms),Ball (°C)"}, {"body": sphere(3)}, {"heat_capacity_j_k": 5e4}]
)
def test_a_curve_s_h_that_air_cannot_give_is_not_shown(mistake):
    found = log(cooling(), **mistake)
    assert (found.lumped, "impossible_h" in codes(found)) == (None, True)


def test_a_run_s_h_that_is_negative_or_absurd_is_not_shown():
    with pytest.raises(InputError, match=r"Row 2 .* below zero"):
        analysed("P (W),Surface,Air", [[10, 21, 79]], body=rod())
    found = analysed("P (W),Surface,Air", [[10, 79, 21], [10, 21.2, 21]], body=rod(), emissivity=0.1)
    assert ([one.label for one in found.steady.runs], "impossible_h" in codes(found)) == (["Row 2"], True)
    [glowing] = analysed("P (W),Surface,Air", [[5, 79, 21]], body=rod(), emissivity=1).steady.runs
    assert (glowing.h_convection_w_m2k, glowing.nusselt) == (None, None)


@pytest.mark.parametrize(
    ("rows", "code"), [([[10, 70], [10.9, 72], [10.2, 75]], "narrow_range"), ([[10, 40], [10, 90]], "impossible_fit")]
)
def test_runs_that_cannot_fix_a_law_give_none(rows, code):
    found = analysed("P (W),T (°C)", rows, body=rod(), ambient_c=20)
    assert (found.steady.fit, code in codes(found)) == (None, True)


def test_an_empty_row_still_takes_its_interval():
    rows = [[celsius, 20] if row % 3 < 2 else ["", ""] for row, celsius in enumerate(cooling().round(2))]
    found = analysed("Ball (°C),Air (°C)", rows, **BALL, interval_s=20)
    assert (hs(found), "rows_missing" in codes(found)) == (pytest.approx([14], rel=0.002), True)


ROWS = list(zip(TIMES_S, cooling().round(2), strict=True))
WRITTEN = {
    "the newest first": ("Time (s),Sphere,Air", [[*row, 20] for row in ROWS[::-1]]),
    "in another language": ("Durée (mn),Kugel,Raum", [[t / 60, celsius, 20] for t, celsius in ROWS]),
    "milliseconds since 1970": (
        "Timestamp,Black mug,Room",
        [[1_700_000_000_000 + int(1e3 * t), c, 20] for t, c in ROWS],
    ),
    "in Fahrenheit": (
        "t (s),Sphere in °F (type K),Air degF",
        [[t, round(1.8 * celsius + 32, 2), 68] for t, celsius in ROWS],
    ),
    "the room as a channel": ("t (s),Channel,Value", [row for t, c in ROWS for row in ([t, 101, c], [t, 102, 20])]),
    "with a bath beside it": ("t (s),Ball (°C),Room (°C),Ice bath (°C)", [[*row, 20, 1] for row in ROWS]),
}


@pytest.mark.parametrize("way", WRITTEN)
def test_one_curve_however_it_is_written(way):
    assert hs(analysed(*WRITTEN[way], **BALL | {"ambient_c": None})) == pytest.approx([14], rel=0.002)


def test_a_curve_that_leaves_the_ambient_unheated_says_so():
    assert "no_curve" in codes(log(cooling()[::-1]))


@pytest.mark.parametrize("code", [0, 1372, 745])
def test_a_dead_probe_is_not_averaged_into_a_steady_run(code):
    found = analysed("P (W),T1,T2,T3,T4", [[8, 69, 71, code, 70]], body=rod(), ambient_c=20)
    assert (found.steady.runs[0].surface_c.value, "open_probe" in codes(found)) == (pytest.approx(70), True)


def test_a_heater_s_core_is_not_the_surface_and_unlike_thermocouples_are_pointed_out():
    found = analysed("P (W),Surface (°C),Heater core (°C)", [[8, 70, 120]], body=rod(), ambient_c=20)
    assert (found.steady.runs[0].surface_c.value, "role_uncertain" in codes(found)) == (70, True)
    assert "surfaces_differ" in codes(analysed("P (W),T1,T2", [[8, 70, 120]], body=rod(), ambient_c=20))
