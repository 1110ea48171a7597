import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from app.analysis.analyse import analyse
from app.analysis.case import AnalysisCase
from app.errors import InputError
from app.figures.analysis import analysis_figures
from app.readings.tables import read_readings
from tests.support import real_tube
from tests.support.cases import convect, plate, rod, sphere, tube
from tests.support.rigs import run

REAL_TUBE = {"body": tube(0.03986, 0.2), "material": "copper", "wall_thickness_m": 0.0028}


def analysed(headings, rows, **case):
    text = "\n".join([headings, *(",".join(map(str, row)) for row in rows)])
    return analyse(read_readings(text.encode()), AnalysisCase(**case))


def codes(analysis):
    return {warning.code for warning in analysis.warnings}


def logged(schedule, until_s, step_s=5, **case):
    """The virtual tube's own log, where the true h and the true steady state are known."""
    samples = run("vertical-cylinder", schedule, range(0, until_s, step_s), seed=1, noisy=True, emissivity=0.3).samples
    rows = [[one.time_s, one.voltage_v, one.current_a, one.ambient_c, *one.thermocouples_c] for one in samples]
    return analysed(
        "t (s),V,I (A),Air (C)," + ",".join(f"T{n} (C)" for n in range(7)), rows, body=tube(), emissivity=0.3, **case
    )


def test_uncertainty_matches_the_sum_in_quadrature_and_names_its_largest_part():
    def h(**changes):
        limits = {"temperature_k": 1, "voltage": 0.03, "current": 0.03, "length_m": 0.0005} | changes
        return (
            analysed("V,I,Surface,Air", [[32.0, 0.394, 86.7, 24.0]], body=rod(0.0254, 0.195), uncertainties=limits)
            .steady.runs[0]
            .h_w_m2k
        )

    assert (h().value, h().uncertainty) == pytest.approx((12.92, 0.62), abs=0.005)
    assert (h(current=0.04).largest_source, h(diameter_m=0.002).largest_source) == ("ammeter", "diameter")


def test_uncertainty_in_ra_matches_a_change_of_the_input():
    exact = dict.fromkeys(("temperature_k", "voltage", "current", "power", "length_m"), 0)
    found = analysed(
        "T", [[70]], body=sphere(), ambient_c=20, power_w=3, uncertainties=exact | {"diameter_m": 5e-4}
    ).steady.runs[0]
    assert found.rayleigh.uncertainty / found.rayleigh.value == pytest.approx(3 * 0.01, rel=1e-3)
    assert found.h_w_m2k.uncertainty / found.h_w_m2k.value == pytest.approx(2 * 0.01, rel=1e-3)


@pytest.mark.parametrize("body", [sphere(), tube(), plate(), rod()], ids=lambda body: body["shape"])
def test_the_fit_recovers_a_power_law_and_its_intervals_are_scipys(body):
    def fitted(scatter):
        made = {
            celsius: convect(body, 20, celsius, correlation={"c": 0.55, "n": 0.26}) for celsius in (25, 35, 50, 80, 120)
        }
        rows = [
            [one.convection_w * (1 + scatter * (-1) ** index), celsius]
            for index, (celsius, one) in enumerate(made.items())
        ]
        return analysed("Power (W),T (°C)", rows, body=body, ambient_c=20).steady

    assert (fitted(0).fit.c.value, fitted(0).fit.n.value) == pytest.approx((0.55, 0.26), rel=1e-5)
    noisy = fitted(0.03)
    line = stats.linregress(*np.log([[one.rayleigh.value, one.nusselt.value] for one in noisy.runs]).T)
    reach = stats.t.ppf(0.975, 3) * np.array([-1, 1])
    assert noisy.fit.n_interval == pytest.approx(line.slope + reach * line.stderr)
    assert noisy.fit.c_interval == pytest.approx(np.exp(line.intercept + reach * line.intercept_stderr))


def test_a_row_or_a_column_for_each_thermocouple_gives_the_same():
    rig = {"body": tube(), "power_w": 30}
    across = analysed("T at 50 mm (C),T at 250 mm (C),Air (C)", [[70, 80, 20]], **rig).steady.runs[0]
    down = analysed(
        "Sensor,Height (cm),Run 1 (C)", [["T1", 5, 70], ["T2", 25, 80], ["Air", "", 20]], **rig
    ).steady.runs[0]
    assert down.h_w_m2k == across.h_w_m2k
    for found in (across, down):
        flux = 30 / (math.pi * 0.038 * 0.5)
        assert [(point.position_m, point.h_w_m2k.value) for point in found.local] == [
            (0.05, pytest.approx(flux / 50)),
            (0.25, pytest.approx(flux / 60)),
        ]


def test_each_plateau_of_a_log_becomes_a_run():
    schedule = [{"time_s": 0, "voltage_v": 50}, {"time_s": 5000, "voltage_v": 90}, {"time_s": 10_000, "on": False}]
    analysis = logged(schedule, 15_000)
    settled = run("vertical-cylinder", schedule, [4999, 9999], seed=1, emissivity=0.3).samples
    assert [one.surface_c.value for one in analysis.steady.runs] == pytest.approx(
        [np.mean(one.thermocouples_c) for one in settled], abs=0.15
    )
    assert max(len(trace.times_s) for trace in analysis.log.traces) <= 400


@pytest.mark.parametrize(("off_s", "until_s"), [(9999, 1000), (900, 4000)])
def test_a_log_that_never_settles_has_no_plateau(off_s, until_s):
    analysis = logged([{"time_s": 0, "voltage_v": 75}, {"time_s": off_s, "on": False}], until_s)
    assert (analysis.steady, "no_plateau" in codes(analysis)) == (None, True)


def test_warming_and_cooling_curves_give_back_the_rigs_h():
    capacity = 8530 * 380 * math.pi * (0.019**2 - 0.0175**2) * 0.5 + 50
    lumped = logged(
        [{"time_s": 0, "voltage_v": 90}, {"time_s": 3000, "on": False}], 6000, heat_capacity_j_k=capacity
    ).lumped
    assert {point.phase for point in lumped.points} == {"heated", "free"}
    assert [point.h_convection_w_m2k.value / point.h_predicted_w_m2k.value for point in lumped.points] == pytest.approx(
        [1.04] * len(lumped.points), abs=0.07
    )


@pytest.mark.parametrize("start_k", [60, -18])
@pytest.mark.parametrize(("material", "capacity_j_m3k", "k"), [("copper", 8933 * 385, 401), ("wood", 510 * 1380, 0.12)])
def test_an_exponential_curve_gives_its_constant_h_and_a_biot_check(start_k, material, capacity_j_m3k, k):
    tau = capacity_j_m3k * 0.05 / 6 / 12
    rows = [[time, 20 + start_k * math.exp(-time / tau)] for time in np.linspace(0, 2 * tau, 25).tolist()]
    analysis = analysed("t (s),T (°C)", rows, body=sphere(), ambient_c=20, material=material)
    assert [point.h_w_m2k.value for point in analysis.lumped.points] == pytest.approx(
        [12] * len(analysis.lumped.points), rel=0.005
    )
    assert (analysis.lumped.biot, "biot_too_large" in codes(analysis)) == (
        pytest.approx(12 * 0.05 / 6 / k, rel=0.005),
        material == "wood",
    )


def test_a_real_tubes_log_with_no_headings():
    rows = [
        [f"16:{time // 60:02}:{time % 60:02}", 32, celsius, celsius]
        for time, celsius in [
            *((t, 76.4) for t in range(0, 325, 60)),
            *((t + 325, c) for t, c in real_tube.COOLING[:-1]),
        ]
    ]
    analysis = analysed("", rows, power_w=10.08, **REAL_TUBE)
    assert analysis.roles == ["time", "ambient", "surface", "surface"]
    assert analysis.steady.runs[0].h_w_m2k.value == pytest.approx(10.08 / 0.02504 / 44.4, rel=0.01)
    assert all(5 < point.h_w_m2k.value < 9 for point in analysis.lumped.points)


def test_slab_layers_stand_beside_handbook_values():
    layers = [
        {"thickness_m": 0.025, "material": "cast_iron"},
        {"thickness_m": 0.019, "material": "bakelite"},
        {"thickness_m": 0.012, "material": "wood"},
    ]
    columns = [{}, *({"position_m": place} for place in (0, 0.025, 0.044, 0.056) for _ in range(2))]
    row = [70, 110.15, 110.35, 110, 110, 71, 73, 22, 22]
    [found] = analysed(
        "P (W)," + ",".join(f"T{n}" for n in range(8)),
        [row],
        slab={"area_m2": 0.07, "sides": 2, "layers": layers},
        columns=columns,
    ).slab
    assert [(layer.conductivity_w_mk.value, layer.handbook_w_mk) for layer in found.layers[1:]] == [
        (pytest.approx(0.25), 0.3),
        (pytest.approx(0.12), 0.12),
    ]
    assert found.total.resistance_k_w.value == pytest.approx(88.25 / 35)
    iron = found.layers[0].conductivity_w_mk
    assert (iron.uncertainty > iron.value, iron.largest_source) == (True, "surface thermocouples")


@pytest.mark.parametrize(
    ("body", "made_with", "told", "first"),
    [
        (tube(), {"emissivity": 0.9}, {}, "radiation"),
        (sphere(), {"velocity_m_s": 0.3}, {"emissivity": 0}, "draughts"),
        (tube(0.006, 0.9), {}, {"emissivity": 0}, "curvature"),
    ],
)
def test_the_true_cause_of_a_gap_is_among_the_first_suspects(body, made_with, told, first):
    true = convect(body, 20, 70, **made_with)
    found = (
        analysed("T", [[70]], body=body, ambient_c=20, power_w=true.convection_w + true.radiation_w, **told)
        .steady.runs[0]
        .diagnosis
    )
    assert (found.explained, {suspect.cause: suspect.share for suspect in found.suspects}[first]) == (
        True,
        pytest.approx(1, abs=0.01),
    )
    assert [suspect.watts for suspect in found.suspects] == sorted(
        (suspect.watts for suspect in found.suspects), reverse=True
    )


@pytest.mark.parametrize(
    ("headings", "rows", "case", "words"),
    [
        ("T", [[70]], {"power_w": 3}, "ambient"),
        ("T", [[70]], {"ambient_c": 20}, "power"),
        ("V,I", [[1, 2]], {}, "surface temperature"),
        ("T,Air,P", [[70, 20, 5], [9000, 20, 5]], {}, "Row 3"),
        ("t (s),T", [[0, 70], [10, 69], [5, 68], [30, 67], [40, 66]], {"ambient_c": 20}, "backward between Row 3"),
        ("V (V),T", [[1, 70]], {"columns": [{"role": "ambient"}]}, "no unit of temperature"),
    ],
)
def test_says_what_is_missing_or_wrong(headings, rows, case, words):
    with pytest.raises(InputError, match=words):
        analysed(headings, rows, body=sphere(), **case)


@settings(max_examples=250)
@given(
    st.lists(
        st.sampled_from(["t (s)", "T1", "T2", "Air", "V", "I", "P", "x (mm)", "u (m/s)", "q (W/m2)"]),
        min_size=1,
        max_size=6,
        unique=True,
    ),
    st.lists(
        st.lists(st.sampled_from([0, 1, 20, 20.01, 55, 90, -5, 1e9, 1e-9, ""]), min_size=6, max_size=6),
        min_size=1,
        max_size=9,
    ),
    st.sampled_from(
        [
            {"body": tube(), "material": "brass"},
            {"body": plate(), "emissivity": 1},
            {"slab": {"area_m2": 1, "layers": [{"thickness_m": 0.01}]}},
        ]
    ),
)
def test_any_table_is_analysed_or_refused(headings, rows, rig):
    rows = [
        [10 * index if name == "t (s)" else cell for name, cell in zip(headings, row, strict=False)]
        for index, row in enumerate(rows)
    ]
    try:
        analysis = analysed(",".join(headings), rows, ambient_c=20, power_w=5, **rig)
    except InputError:
        return
    assert "nan" not in str(
        [trace for figure in analysis_figures(analysis).values() for trace in figure["data"]]
    ).replace("nan_", "")


@pytest.mark.parametrize(
    ("heading", "value"), [("Ts-Ta (°C)", 47), ("ΔT (°C)", 47), ("Tf (°C)", 48.5), ("Mean T (°C)", 60)]
)
def test_a_column_worked_out_from_the_others_is_no_thermocouple(heading, value):
    found = analysed(f"V,I,T1 (°C),T2 (°C),Ta (°C),{heading}", [[80, 0.45, 70, 74, 25, value]], body=tube())
    assert found.steady.runs[0].h_w_m2k.value == pytest.approx(36 / (math.pi * 0.038 * 0.5 * 47))


def test_an_air_thermocouple_numbered_with_the_others_is_pointed_out():
    def warned(last_c):
        return codes(analysed("V,I,T1,T2,T3,T4", [[80, 0.45, 70, 72, 74, last_c]], body=tube(), ambient_c=25))

    assert warned(25.4) - warned(66) == {"surface_at_ambient"}


def test_a_typed_value_that_the_table_overrides_is_pointed_out():
    def warned(power_w):
        return codes(analysed("V,I,T1,Ta", [[80, 0.45, 70, 25]], body=tube(), power_w=power_w))

    assert warned(10) - warned(36) == {"value_unused"}


def test_runs_at_different_powers_are_not_averaged_into_one():
    rows = [[1, 80, 0.45, 10, 70], [1, 80, 0.45, 100, 74], [2, 100, 0.56, 10, 90], [2, 100, 0.56, 100, 94]]
    with pytest.raises(InputError, match="several runs"):
        analysed("Run,V,I,x (mm),T (°C)", rows, body=tube(), ambient_c=25)
