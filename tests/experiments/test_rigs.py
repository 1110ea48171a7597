import math
from statistics import fmean

import numpy as np
import pytest

from app.errors import InputError
from app.experiments.catalogue import EXPERIMENTS
from app.experiments.composite_slab import rig as slab
from app.experiments.composite_slab.steady import handbook_wall
from app.experiments.vertical_cylinder import rig as cylinder
from app.experiments.window.rig import wind_h
from app.physics.base import radiation_h
from app.physics.roots import root_between
from app.physics.wall import solve_wall
from tests.support import real_tube
from tests.support.cases import convect, fluid, gap, solid, sphere, tube, wall
from tests.support.rigs import WEEK_S, build, run, run_rig, settled, switched_on

TUBE, SPHERE, SLAB, WINDOW, FIN, PIPE = EXPERIMENTS
each_rig = pytest.mark.parametrize("slug", EXPERIMENTS)
TIMES_S = np.geomspace(1, WEEK_S, 120).tolist()
BUSY_DAY = {
    TUBE: [{"voltage_v": 110}, {"voltage_v": 40}, {"on": False}],
    SPHERE: [{"voltage_v": 35}, {"voltage_v": 35, "fan_m_s": 3}, {"on": False}],
    SLAB: [{"voltage_v": 140}, {"voltage_v": 60}, {"on": False}],
    WINDOW: [{"outdoor_c": -25}, {"indoor_c": 30, "wind_m_s": 9}, {"on": False}],
    FIN: [{"voltage_v": 70}, {"voltage_v": 70, "fan_m_s": 3}, {"on": False}],
    PIPE: [{"voltage_v": 110, "valve_percent": 80}, {"voltage_v": 50, "valve_percent": 10}, {"on": False}],
}


def busy_day(slug):
    return [{"time_s": time_s, **controls} for time_s, controls in zip((0, 3000, 200_000), BUSY_DAY[slug], strict=True)]


def temperatures(simulation):
    return np.array([sample.thermocouples_c for sample in simulation.samples])


@each_rig
def test_energy_closes_within_a_tenth_of_a_percent(slug):
    for sample in run(slug, busy_day(slug), TIMES_S, seed=5).samples:
        energy = sample.energy_j
        gone = energy.stored + energy.convected + energy.radiated + energy.conducted
        assert gone == pytest.approx(energy.supplied, rel=1e-3, abs=1e-6)


def test_the_energy_accounts_mean_what_they_say():
    early, late = run(
        TUBE, switched_on(TUBE, voltage_v=60), [20_000, 21_000], emissivity=0.8, wall_thickness_m=0.003
    ).samples
    mean_c = fmean(late.thermocouples_c)
    brass_j_k = 8530 * 380 * math.pi * (0.019**2 - 0.016**2) * 0.5
    assert late.energy_j.supplied == pytest.approx(60**2 / 150 * 21_000)
    assert late.energy_j.stored == pytest.approx((brass_j_k + 50) * (mean_c - 24), rel=0.005)
    alone = convect(tube(), 24, mean_c, emissivity=0.8)
    assert (late.energy_j.radiated - early.energy_j.radiated) / 1000 == pytest.approx(alone.radiation_w, rel=0.01)
    assert (late.energy_j.convected - early.energy_j.convected) / 1000 == pytest.approx(alone.convection_w, rel=0.015)


@pytest.mark.parametrize(
    ("slug", "settings"),
    [
        *((slug, {}) for slug in EXPERIMENTS),
        (TUBE, {"material": "stainless_steel"}),
        (WINDOW, {"gap_m": 0.026, "coating": "soft"}),
    ],
)
def test_halving_the_cells_and_the_step_moves_no_reading_by_a_tenth_of_a_kelvin(slug, settings):
    coarse, fine = (temperatures(run(slug, busy_day(slug), TIMES_S, refine=refine, **settings)) for refine in (1, 2))
    assert 0 < np.abs(coarse - fine).max() < 0.1


def with_constant_h(slug, h, **settings):
    rig = build(slug, emissivity=0, **settings)
    rig.local_h = lambda rise_k, controls: np.full(len(rig.areas_m2), float(h))
    return rig


def test_a_copper_tube_with_constant_h_cools_as_a_lump():
    rig = with_constant_h(TUBE, 10, material="copper", height_m=0.1, wall_thickness_m=0.005)
    capacity = (8933 * 385 * math.pi * (0.019**2 - 0.014**2) + cylinder.HEATER_J_KM) * 0.1
    conductance = 10 * math.pi * 0.038 * 0.1 + 2 * cylinder.CAP_W_M2K * math.pi * 0.019**2
    since = np.array([0, 200, 1000, 3000, 6000])
    schedule = [{"time_s": 0, "voltage_v": 40}, {"time_s": 1e5, "on": False}]
    exact = 24 + 40**2 / 150 / conductance * np.exp(-since * conductance / capacity)
    assert temperatures(run_rig(TUBE, rig, schedule, 1e5 + since)).mean(axis=1) == pytest.approx(exact, abs=0.05)


def test_a_steel_tube_with_constant_h_obeys_the_fin_equation():
    rig = with_constant_h(TUBE, 6, material="stainless_steel", height_m=0.2)
    along, around = 14.9 * math.pi * (0.019**2 - 0.0175**2), 6 * math.pi * 0.038
    m, cap = math.sqrt(around / along), cylinder.CAP_W_M2K * math.pi * 0.019**2
    x = np.array(rig.positions_m) - 0.1
    exact = (
        40**2
        / 150
        / 0.2
        / around
        * (1 - cap * np.cosh(m * x) / (along * m * math.sinh(m * 0.1) + cap * math.cosh(m * 0.1)))
    )
    assert np.ptp(exact) > 2
    assert temperatures(run_rig(TUBE, rig, switched_on(TUBE, voltage_v=40), [WEEK_S]))[0] == pytest.approx(
        24 + exact, abs=0.05
    )


def test_a_plain_slab_follows_the_series_solution(monkeypatch):
    """A constant flux on one face and a constant h on the other (Carslaw and Jaeger)."""
    monkeypatch.setattr(slab, "LAGGING_W_MK", 0)
    monkeypatch.setattr(slab, "HEATER_J_M2K", 0)
    rig = with_constant_h(SLAB, 10, layers=[{"material": "bakelite", "thickness_m": 0.03}])
    k, length, flux, biot = 0.3, 0.03, 50**2 / 110 / 2 / (math.pi * 0.15**2), 1.0
    roots = np.array(
        [root_between(lambda z: z * math.tan(z) - biot, n * math.pi, (n + 0.4999) * math.pi) for n in range(40)]
    )
    times = np.array([1000, 4000, 15_000, 60_000])
    decay = (
        np.exp(-np.outer(times, roots**2) * k / (1300 * 1700) / length**2)
        * 2
        / (roots**2 + roots * np.sin(roots) * np.cos(roots))
    )
    exact = [flux * length / k * (1 - x + 1 / biot - decay @ np.cos(roots * x)) for x in (0, 1)]
    found = temperatures(run_rig(SLAB, rig, switched_on(SLAB, voltage_v=50), times))
    assert found == pytest.approx(24 + np.transpose(exact), abs=0.06)


@pytest.mark.parametrize(
    ("slug", "body", "controls", "emissivity", "end_losses"),
    [(TUBE, tube(), {}, 0.3, 0.02), (SPHERE, sphere(), {}, 0.95, 0.06), (SPHERE, sphere(), {"fan_m_s": 2}, 0.95, 0.04)],
)
def test_a_steady_body_agrees_with_the_calculator_but_for_its_ends(slug, body, controls, emissivity, end_losses):
    sample = settled(slug, controls)
    power_w, velocity = sample.voltage_v * sample.current_a, controls.get("fan_m_s", 0)
    result = convect(
        body, 24, fmean(sample.thermocouples_c), power_w=power_w, emissivity=emissivity, velocity_m_s=velocity
    )
    assert 0 < result.measured.unaccounted_w / power_w < end_losses


def test_the_steady_slab_agrees_with_the_calculator_but_for_its_rim():
    sample = settled(SLAB)
    predicted = solve_wall(handbook_wall(slab.Stack(), sample.voltage_v * sample.current_a, 24))
    for found, surface in zip(sample.thermocouples_c, predicted.surfaces, strict=True):
        assert 0.97 < (found - 24) / (surface.temperature_c - 24) < 1
    assert sample.thermocouples_c[0] - sample.thermocouples_c[1] == pytest.approx(0.2, abs=0.03)


@pytest.mark.parametrize(
    ("gap_m", "gas", "coating", "emissivity"), [(0.013, "air", "none", 0.84), (0.03, "argon", "soft", 0.04)]
)
def test_the_steady_window_agrees_with_the_calculator(gap_m, gas, coating, emissivity):
    sample = settled(WINDOW, gap_m=gap_m, gas=gas, coating=coating, height_m=1)
    indoors = {"kind": "fluid", "temperature_c": 20, "height_m": 1, "emissivity": 0.84}
    pane = solid(0.006, 0.78)
    predicted = wall(
        indoors, [pane, gap(gap_m, gas, emissivity), pane], fluid(-10, wind_h(4) + radiation_h(0.84, -8, -10))
    )
    assert sample.thermocouples_c == pytest.approx([surface.temperature_c for surface in predicted.surfaces], abs=0.1)
    assert sample.heat_flux_w_m2 == pytest.approx(predicted.heat_w, rel=0.015)


def test_the_tube_follows_a_real_cooling_curve_within_three_kelvin():
    emissivity, ours = real_tube.fitted()
    assert 0.05 < emissivity < 0.8  # between polished and well oxidised copper
    assert ours == pytest.approx([celsius for _, celsius in real_tube.COOLING], abs=3)


def test_the_tube_is_coolest_at_its_foot_and_h_rises_with_power():
    def h(volts):
        sample = settled(TUBE, {"voltage_v": volts}, emissivity=0)
        assert np.argmin(sample.thermocouples_c) == 0
        return volts * sample.current_a / (fmean(sample.thermocouples_c) - 24)

    assert h(30) < 0.85 * h(90)


@pytest.mark.parametrize("slug", [TUBE, SPHERE])
def test_a_polished_surface_runs_hotter_than_a_black_one(slug):
    assert (
        min(settled(slug, finish="polished").thermocouples_c) > max(settled(slug, finish="black").thermocouples_c) + 10
    )


def test_the_fan_cools_the_sphere():
    assert max(settled(SPHERE, {"fan_m_s": 1}).thermocouples_c) < min(settled(SPHERE).thermocouples_c) - 5


@each_rig
def test_everything_returns_to_the_room_when_switched_off(slug):
    assert temperatures(run(slug, busy_day(slug), [2 * WEEK_S])) == pytest.approx(24, abs=0.02)


@each_rig
def test_nothing_happens_before_the_first_entry(slug):
    before, after = run(slug, [switched_on(slug)[0] | {"time_s": 500}], [499, 900]).samples
    assert set(before.thermocouples_c) == {24}
    assert after.energy_j.supplied != 0


@pytest.mark.parametrize(("slug", "volts", "limit_c"), [(TUBE, 150, 200), (SPHERE, 40, 200), (SLAB, 150, 180)])
def test_too_much_power_trips_the_cut_out_until_the_next_change(slug, volts, limit_c):
    finish = {} if slug == SLAB else {"finish": "polished"}
    schedule = [{"time_s": 0, "voltage_v": volts}, {"time_s": 1e5, "voltage_v": volts / 3}]
    result = run(slug, schedule, [*np.geomspace(60, 9e4, 400), 2e5], **finish)
    assert [warning.code for warning in result.warnings] == ["thermal_cut_out"]
    assert limit_c - 6 < temperatures(result).max() <= limit_c
    assert [sample.current_a > 0 for sample in result.samples[-2:]] == [False, True]


def test_the_fiercest_heater_in_the_smallest_tube_still_trips_in_time():
    small = {"diameter_m": 0.01, "height_m": 0.1, "wall_thickness_m": 0.0005, "heater_resistance_ohm": 5}
    found = temperatures(run(TUBE, switched_on(TUBE, voltage_v=150), np.geomspace(0.01, 1e4, 300), **small))
    assert (found.min(), found.max()) == (pytest.approx(24, abs=0.01), pytest.approx(200, abs=2))


@each_rig
def test_readings_depend_on_seed_and_history_but_not_on_the_sampling(slug):
    def at_4000(times_s, seed=7):
        return run(slug, busy_day(slug), times_s, seed=seed, noisy=True).samples[times_s.index(4000)]

    assert at_4000([4000]) == at_4000([WEEK_S, 1.5, 4000, 2999, 4001])
    assert at_4000([4000]).thermocouples_c != at_4000([4000], seed=8).thermocouples_c


def test_meters_have_resolution_noise_and_an_offset():
    times = range(50_000, 50_400)
    shown, true = (temperatures(run(TUBE, switched_on(TUBE), times, seed=3, noisy=noisy)) for noisy in (True, False))
    assert np.array_equal(shown, np.round(shown, 1))
    assert (shown - true).std() == pytest.approx(0.05, abs=0.01)
    assert 0.05 < np.ptp(run(TUBE, switched_on(TUBE), [0], seed=3).samples[0].thermocouples_c) <= 0.3


def test_a_schedule_must_be_in_order():
    with pytest.raises(InputError, match="order"):
        run(TUBE, [{"time_s": 9}, {"time_s": 3}], [10])
