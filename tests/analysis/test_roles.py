"""What each column is taken for, and rigs other than a body."""

import base64
import math

import numpy as np
import pytest

from app.analysis.roles import SURE_ENOUGH, guesses_of
from app.errors import InputError
from app.readings.tables import read_readings
from tests.analysis.test_analysis import analysed, codes
from tests.support.cases import pin, rod
from tests.support.journeys import Journey
from tests.support.real_rods import RODS

HEADINGS = {
    "ignore": [
        "Thermocouple No.", "Thermocouple angle [°]", "TC angle", "Coolant (kg/min)", "Water kg/min", "Air flow L/min",
        "Water flow (l/h)", "Air humidity (%)", "Air pressure", "Fan speed (rpm)", "Setpoint (°C)", "Battery (V)",
        "Wall thickness (mm)", "Surface area", "Thermocouple EMF (mV)", "Cold junction (°C)", "Manometer (mm)",
    ],
    "velocity": ["Air speed", "Velocity", "Air velocity (km/h)", "Wind", "U (m/s)", "Velocidad del aire"],
    "ambient": ["T lab", "Tlab", "Lab temperature", "Ta", "T∞", "Room (°C)", "T_amb", "Air inlet (°C)"],
    "surface": ["Temp, °F (LGR S/N: 100)", "Temperature at position 2", "Thermocouple no. 2", "T2", "Wall"],
    "position": ["Thermocouple position", "Distance from wall (mm)"],
}  # fmt: skip


@pytest.mark.parametrize(("heading", "role"), [(one, role) for role, own in HEADINGS.items() for one in own])
def test_a_heading_is_weighed_as_a_whole(heading, role):
    readings = read_readings(f"{heading};Heater (W);Ball (°C)\n20;12;84\n22;14;96\n25;16;105\n".encode())
    guess = guesses_of(readings, [])[0]
    assert (guess.role, guess.confidence >= SURE_ENOUGH) == (role, True)


@pytest.mark.parametrize(
    ("heading", "unit"),
    [
        ("Temp, °F (LGR S/N: 100, LBL: can)", "°F"),
        ("Probe degF left", "°F"),
        ("temp_F_ball", "°F"),
        ("Time min since start", "min"),
        ("Water kg/min", "kg/min"),
        ("Temp of can", None),
        ("T in", None),
    ],
)
def test_a_unit_may_stand_anywhere_in_a_heading(heading, unit):
    assert read_readings(f"{heading};x\n1;2\n".encode()).columns[0].unit_found == unit


@pytest.mark.parametrize("units", ["-,V,A,-,-", "[-],[V],[A],–,–", "-,-,-,-,-", ",V,A,n/a,n/a"])
def test_a_row_of_units_with_dashes_leaves_the_names(units):
    found = analysed(
        f"Run,Voltage,Current,Surface (°C),Room (°C)\n{units}", [[1, 20, 0.3, 88, 22]], body=rod(0.012, 0.1)
    )
    assert found.steady.runs[0].h_w_m2k.value == pytest.approx(6 / (math.pi * 0.012 * 0.1 * 66))


def test_the_values_tell_the_room_from_the_body_and_a_doubt_is_asked_about():
    def found(headings, **more):
        rows = [[20 * row, 22, round(22 + 60 * math.exp(-row / 20), 1)] for row in range(30)]
        return analysed(headings, rows, body=rod(), heat_capacity_j_k=90, **more)

    for headings in ("t (s),Air,Water (°C)", "t (s),CH1,CH2", "t (s),T1,T2"):
        assert found(headings).roles == ["time", "ambient", "surface"]
    assert "role_uncertain" in codes(found("t (s),T1,T2")) - codes(
        found("t (s),T1,T2", columns=[{}, {"role": "ambient"}])
    )


def test_a_speed_is_converted():
    runs = [
        analysed(f"Speed ({unit}),P (W),Wall,Air", [[speed, 30, 70, 20]], body=rod())
        for unit, speed in (("m/s", 5), ("km/h", 18))
    ]
    assert runs[0].steady.runs[0].h_predicted_w_m2k.value == pytest.approx(
        runs[1].steady.runs[0].h_predicted_w_m2k.value
    )


@pytest.mark.parametrize("places", [range(0, 91, 15), range(90, -1, -15), (20, 50), (110, 120, 140)])
def test_a_bar_s_gradient_gives_its_k_from_either_end(places):
    rows = [[x, 62 - 0.2 * abs(x - places[0])] for x in places]
    [run] = analysed("x (mm),T (°C)", rows, slab={"area_m2": 5e-4, "layers": [{"thickness_m": 0.09}]}, power_w=12).slab
    assert run.total.conductivity_w_mk.value == pytest.approx(12 / 5e-4 / 200)


def test_each_layer_of_a_bar_has_its_own_gradient_whatever_its_joints_drop():
    rows = [[x, 80 - 0.2 * x if x < 40 else 65 - 0.8 * (x - 40)] for x in range(5, 80, 10)]
    [run] = analysed(
        "x (mm),T (°C)", rows, slab={"area_m2": 5e-4, "layers": [{"thickness_m": 0.04}] * 2}, power_w=12
    ).slab
    assert [one.conductivity_w_mk.value for one in run.layers] == pytest.approx([120, 30])


def on_a_fin(rows, **more):
    return analysed(
        "x (mm),T (°C)",
        rows,
        fin={"section": pin(), "length_m": 0.172, "conductivity_w_mk": 388},
        ambient_c=22.57,
        **more,
    )


def test_a_real_rod_s_h_is_fitted_from_either_end():
    readings = RODS["copper"][3].items()
    [run], [mirrored] = (on_a_fin(rows).fin for rows in (readings, [[172 - x, celsius] for x, celsius in readings]))
    by_its_ends = (math.acosh(53.33 / 45.40) / 0.175) ** 2 * 388 * 0.0127 / 4
    assert run.h_w_m2k.value == pytest.approx(mirrored.h_w_m2k.value) == pytest.approx(by_its_ends, rel=0.05)
    assert 0.05 < np.abs(run.residuals_k).max() < 0.4


def test_a_fin_that_does_not_cool_or_is_too_short_for_its_positions_is_refused():
    with pytest.raises(InputError, match="give no h"):
        on_a_fin([[0, 70], [80, 70], [170, 70]])
    with pytest.raises(InputError, match="0 to 1700 mm"):
        on_a_fin([[0, 70], [1700, 60]])


def test_a_pipe_s_runs_give_back_the_law_that_made_them():
    rows = []
    for flow in (0.004, 0.008, 0.016):  # air near 30 °C: μ = 1.869e-5, k = 0.02662, cp = 1006.5
        h = 0.02 * (4 * flow / (math.pi * 0.028 * 1.869e-5)) ** 0.8 * 0.02662 / 0.028
        rows.append([60 * flow, 25, 35, 30 + flow * 10_065 / (h * math.pi * 0.028 * 0.5)])
    found = analysed(
        "Air flow (kg/min),Air in (°C),Air out (°C),Wall (°C)", rows, pipe={"diameter_m": 0.028, "length_m": 0.5}
    )
    assert (found.pipe_fit.c.value, found.pipe_fit.n.value) == pytest.approx((0.02, 0.8), rel=0.003)


def test_the_pipe_bench_s_own_export_gives_the_worksheet_s_h(client):
    journey = Journey.practice(client, "heated-pipe").finish()
    solutions = {item["key"]: item["solution"]["step"] for item in journey.get("/worksheet")["items"]}
    file = base64.b64encode(client.get(f"{journey.path}/runs.csv").content).decode()
    rig = {"diameter_m": 0.028, "length_m": 0.4, "orifice_m": 0.02}
    run = client.post("/api/v1/analyse?figures=true", json={"file_base64": file, "pipe": rig}).json()["pipe"][0]
    assert (run["h_w_m2k"]["value"], run["reynolds"]["value"]) == pytest.approx(
        [solutions[key]["value"] for key in ("h", "Re")], rel=0.003
    )
