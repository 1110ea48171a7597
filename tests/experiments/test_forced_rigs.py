"""The fin and the pipe: against real rods, exact solutions, and the answers to their own questions."""

import math
from statistics import fmean

import numpy as np
import pytest

from app.experiments.catalogue import EXPERIMENTS
from app.experiments.heated_pipe import rig as pipe
from app.experiments.quiz import questions
from app.physics.fin import FinShape, fit_fin
from app.physics.flow.pipe import PipeFlowCase, solve_pipe_flow
from tests.course.test_questions import FIN, PIPE, near
from tests.support.cases import convect, fin, pin, rod, stream
from tests.support.journeys import Journey
from tests.support.real_rods import RODS, rms_error_k
from tests.support.rigs import WEEK_S, build, run, run_rig, settled, switched_on


@pytest.mark.parametrize("metal", RODS)
def test_the_fin_follows_a_real_rod_within_three_kelvin(metal):
    assert rms_error_k(metal) < 3


def test_with_a_constant_h_the_rod_obeys_the_fin_equation():
    rig = build(FIN, emissivity=0)
    rig.local_h = lambda rise_k, controls: np.array(12.0)
    found = np.array(run_rig(FIN, rig, switched_on(FIN), [WEEK_S]).samples[0].thermocouples_c) - 24
    m, left = math.sqrt(4 * 12 / (110 * 0.0127)), 0.15 + 0.0127 / 4 - np.array(rig.positions_m)
    assert found / found[0] == pytest.approx(np.cosh(m * left) / np.cosh(m * left[0]), rel=1e-3)


def share(slug, controls=None, **settings):
    """Of the heater's power, that the specimen gives to the air."""
    early, late = (
        one.energy_j for one in run(slug, switched_on(slug, **(controls or {})), [1e5, 2e5], **settings).samples
    )
    return 1 - (late.conducted - early.conducted) / (late.supplied - early.supplied)


def duct(valve=60, volts=60, **settings):
    """The wall's excess, the air's rise, and h."""
    rig, controls = build(PIPE, **settings), {"valve_percent": valve, "voltage_v": volts}
    sample = run_rig(PIPE, rig, switched_on(PIPE, **controls), [WEEK_S]).samples[0]
    wall, rise = fmean(sample.thermocouples_c) - 24, sample.outlet_c - 24
    heat = rig.flow_kg_s(pipe.PipeControls(**controls)) * 1006.5 * rise
    return wall, rise, heat / (math.pi * 0.028 * rig.duct.length_m * (wall - rise / 2))


def test_the_air_carries_off_what_the_energy_account_calls_convected():
    assert pipe.FULL_FLOW_KG_S * 1006.5 * duct(100)[1] == pytest.approx(
        36 * share(PIPE, {"valve_percent": 100, "voltage_v": 60}), rel=2e-3
    )


def test_with_the_valve_shut_nothing_is_convected_and_the_cut_out_trips():
    shut = run(PIPE, switched_on(PIPE, valve_percent=0), [20_000]).samples[0]
    assert (shut.energy_j.convected, shut.voltage_v) == (0, 0)


def rises(controls=None, **settings):
    return np.array(settled(FIN, controls, **settings).thermocouples_c) - 24


def tip(controls=None, **settings):
    return (found := rises(controls, **settings))[-1] / found[0]


def fitted(k=110, length_m=0.15, diameter_m=0.0127):
    profile = fin(pin(diameter_m), length_m).profile
    shape = FinShape(section=pin(diameter_m), length_m=length_m, conductivity_w_mk=k)
    return fit_fin(shape, 20, profile.positions_m[::10], profile.temperatures_c[::10])


def flow(reynolds, slenderness=20):
    return solve_pipe_flow(PipeFlowCase(reynolds=reynolds, prandtl=0.7, slenderness=slenderness))


def hot(**more):
    return stream(**more, wall_c=25.1)


def manometer(valve):
    return settled(PIPE, {"valve_percent": valve}).manometer_mm


CLAIMS = {
    FIN: {
        "purpose": lambda: fin().effectiveness > 10,
        "hottest": lambda: np.diff(rises()).argmin() == 0,
        "metal": lambda: tip(material="copper") > tip() > tip(material="stainless_steel"),
        "length": lambda: convect(rod(length_m=0.2), 20, 70).rayleigh == convect(rod(length_m=2), 20, 70).rayleigh,
        "efficiency": lambda: near(fin(k=5000, h=0.1).efficiency, 1, 1e-3) and near(fin(k=5000, h=0.1).tip_c, 80, 1e-3),
        "own_tip": lambda: near(tip({"voltage_v": 42}), tip(), 0.06),
        "black": lambda: tip(finish="black") < tip(finish="polished"),
        "thicker": lambda: fin(pin(0.02)).efficiency > fin().efficiency,
        "from_power": lambda: share(FIN) < 0.7,
        "water": lambda: fin(h=5000).effectiveness < fin().effectiveness / 10,
        "own_power": lambda: near(settled(FIN, {"voltage_v": 30}).current_a * 30, settled(FIN).current_a * 60 / 4),
        "fan": lambda: fin(h=50).heat_w > fin().heat_w and fin(h=50).efficiency < fin().efficiency,
        "longer": lambda: (
            (long := fin(length_m=0.3)).efficiency < fin().efficiency and long.effectiveness > fin().effectiveness
        ),
        "alloy": lambda: near(fitted(k=121).h_w_m2k, 11),
        "short": lambda: np.ptp(rises(material="copper", length_m=0.04, diameter_m=0.03)) < 0.4,
        "share": lambda: share(FIN, {"fan_m_s": 2}) > share(FIN),
        "steel": lambda: near(fin(length_m=0.35, k=15).heat_w, fin(length_m=0.4, k=15).heat_w, 1e-3),
    },
    PIPE: {
        "reynolds": lambda: near(hot().reynolds, 0.01 / (math.pi * 0.014**2) * 0.028 / 1.845e-5),
        "length": lambda: near(hot(length_m=1).reynolds, hot().reynolds, 1e-3),
        "turbulent": lambda: flow(5000).outlet_nusselt > 2 * flow(2000).outlet_nusselt,
        "entry": lambda: flow(2e4, 2).outlet_nusselt > flow(2e4, 10).outlet_nusselt > flow(2e4, 30).outlet_nusselt,
        "manometer": lambda: near(
            manometer(100), 1e3 * (0.018 / (0.62 * math.pi * 1e-4)) ** 2 / (2 * 1.188 * 998 * 9.81)
        ),
        "own_double": lambda: near(manometer(100), 4 * manometer(63)),
        "open": lambda: all(less < more for less, more in zip(duct(90)[:2], duct()[:2], strict=True)),
        "lagging": lambda: share(PIPE, lagging_m=0.03) > share(PIPE),
        "laminar": lambda: near(flow(500, 200).outlet_nusselt, flow(1000, 200).outlet_nusselt),
        "narrow": lambda: hot(diameter_m=0.02).reynolds > hot().reynolds,
        "own_half": lambda: near(manometer(63), manometer(100) / 4),
        "own_rise": lambda: near(duct(volts=30)[1], duct()[1] / 4),
        "from_power": lambda: share(PIPE, {"valve_percent": 35}) < share(PIPE, {"valve_percent": 100}) < 1,
        "short": lambda: duct(length_m=0.3)[2] > duct(length_m=1)[2],
        "dip": lambda: np.diff(settled(PIPE).thermocouples_c)[-1] < 0 < np.diff(settled(PIPE).thermocouples_c)[1],
        "cost": lambda: (
            hot(flow_kg_s=0.02).pressure_drop_pa / hot().pressure_drop_pa
            > 1.5 * hot(flow_kg_s=0.02).h_w_m2k / hot().h_w_m2k
        ),
        "power": lambda: near(duct(volts=100)[2], duct()[2]),
    },
}


@pytest.mark.parametrize("slug", CLAIMS)
def test_the_model_bears_out_each_answer(slug):
    asked = [one for pool in ("pre-test", "practice", "assigned") for one in questions(EXPERIMENTS[slug].package, pool)]
    assert [one.key for one in asked if not CLAIMS[slug][one.key]()] == []


@pytest.mark.parametrize("slug", CLAIMS)
def test_the_steady_view_s_first_example_is_a_run_on_the_bench(slug):
    typed = next(iter(EXPERIMENTS[slug].steady.presets.values()))
    assert list(map(float, typed["readings_c"].split(";"))) == pytest.approx(settled(slug).thermocouples_c, abs=0.06)


@pytest.mark.parametrize(
    ("slug", "specimen", "controls", "words"),
    [
        (FIN, {"material": "stainless_steel", "length_m": 0.3}, {"fan_m_s": 5}, "tip is as cool"),
        (PIPE, {}, {"valve_percent": 10, "voltage_v": 40}, "not turbulent"),
    ],
)
def test_a_steady_run_that_gives_no_h_says_why(client, slug, specimen, controls, words):
    journey = Journey.practice(client, slug)
    journey.post("/specimen", specimen=specimen)
    journey.post("/controls", time_s=0, controls={"on": True, **controls})
    assert words in journey.post("/runs", time_s=1e5)["warnings"][0]["message"]
