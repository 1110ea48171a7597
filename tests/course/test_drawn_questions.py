"""The second edition's post-test: each right answer checked against the model, and who is asked what."""

import math
from statistics import fmean

import numpy as np
import pytest

from app.experiments.catalogue import EXPERIMENTS
from app.experiments.quiz import questions, with_numbers
from app.physics.flow.cylinder import CylinderCase, solve_cylinder
from app.physics.wall import solve_wall
from tests.course.test_questions import BALL, SLAB, SPHERE, TUBE, WINDOW, near, rise, u, watts
from tests.support.cases import convect, face, glazing, solid, sphere, tube, wall
from tests.support.classes import attempt_at
from tests.support.journeys import Journey
from tests.support.rigs import WEEK_S, run, switched_on

POOLS = ("practice", "assigned")


def second(slug, controls=None, time_s=WEEK_S, **settings):
    return run(slug, switched_on(slug, **(controls or {})), [time_s], edition=2, **settings).samples[0]


def warmed(slug, time_s, controls=None, **settings):
    """The share of the final rise."""
    return rise(second(slug, controls, time_s, **settings)) / rise(second(slug, controls, **settings))


def drop(controls=None, **settings):
    return np.ptp(second(SLAB, controls, **settings).thermocouples_c)


def power(slug, share=1):
    sample = second(slug, {"voltage_v": share * switched_on(slug)[0]["voltage_v"]})
    return sample.voltage_v * sample.current_a


def flow(grashof, slenderness=13):
    return solve_cylinder(CylinderCase(grashof=grashof, prandtl=0.71, slenderness=slenderness))


def cooling():
    off = [*switched_on(TUBE), {"time_s": 50_000, "on": False}]
    return -np.diff([rise(one) for one in run(TUBE, off, range(50_000, 52_000, 400), edition=2).samples])


def radiated(emissivity):
    found = convect(tube(), 20, 70, emissivity=emissivity)
    return found.radiation_w / found.convection_w


def ball(fluid="air", speed=0):
    return convect(sphere(), 20, 50, fluid=fluid, velocity_m_s=speed)


def pane(face, controls=None, **settings):
    return second(WINDOW, controls, **settings).thermocouples_c[face]


def flux(controls=None, **settings):
    return second(WINDOW, controls, **settings).heat_flux_w_m2


def best_gap(outdoor_c):
    return min(np.linspace(0.008, 0.03, 23).tolist(), key=lambda gap_m: flux({"outdoor_c": outdoor_c}, gap_m=gap_m))


def within_a_layer():
    return np.diff([one.temperature_c for one in wall(face(50), [solid(0.01, 1)] * 3, face(20)).surfaces])


def with_copper():
    bare, added = (wall(face(1), [solid(0.02, 0.2), *more], face(0)) for more in ([], [solid(0.002, 400)]))
    return near(added.heat_w, bare.heat_w, 1e-3) and 1.05 < added.conductivity_w_mk / bare.conductivity_w_mk < 1.2


def slopes(**settings):
    return -np.diff(second(SLAB, **settings).thermocouples_c) / [8, 10, 6]


STEEL, COPPER = {"material": "stainless_steel"}, {"material": "copper"}
CLAIMS = {
    (TUBE, "own_beta"): lambda: near(convect(tube(), 24, 60, beta_at="ambient").properties.expansion_per_k, 1 / 297),
    (TUBE, "copper"): lambda: (
        np.ptp(second(TUBE, **COPPER).thermocouples_c) < np.ptp(second(TUBE, **STEEL).thermocouples_c) / 2
    ),
    (TUBE, "thick_wall"): lambda: (
        warmed(TUBE, 900, wall_thickness_m=0.004) < warmed(TUBE, 900)
        and near(rise(second(TUBE, wall_thickness_m=0.004)), rise(second(TUBE)), 0.03)
    ),
    (TUBE, "switch_off"): lambda: all(np.diff(cooling()) < 0),
    (TUBE, "left_in"): lambda: radiated(0.95) > radiated(0.05) > 0,
    (TUBE, "own_power"): lambda: near(power(TUBE, 0.5), power(TUBE) / 4),
    (TUBE, "own_square"): lambda: near(power(TUBE, 0.707), power(TUBE) / 2),
    (TUBE, "local"): lambda: (
        all(np.diff(np.diff(flow(7e8).local_nusselt) / np.diff(flow(7e8).heights)) > 0)
        and all(np.diff(flow(7e8).local_nusselt) < 0)
    ),
    (TUBE, "all_regimes"): lambda: (found := convect(tube(), 24, 80)).nusselt > 1.2 * flow(found.grashof).nusselt,
    (TUBE, "foot_only"): lambda: (walls := second(TUBE).thermocouples_c)[0] < fmean(walls),
    (TUBE, "slope"): lambda: 0.2 < math.log10(flow(1e9).nusselt / flow(1e8).nusselt) < 0.24,
    (TUBE, "close_runs"): lambda: np.polyfit([0, 1], [0, 0.01], 1)[0] < np.polyfit([0, 0.1], [0, 0.01], 1)[0],
    (SPHERE, "own_still"): lambda: near(convect(sphere(), 20, 70, gravity_m_s2=0).h_w_m2k, 2 * 0.027 / 0.05, 0.04),
    (SPHERE, "polish"): lambda: rise(second(SPHERE, finish="polished")) > 1.3 * rise(second(SPHERE)),
    (SPHERE, "stem"): lambda: 0 < watts(SPHERE, "conducted") < 0.2 * watts(SPHERE, "convected"),
    (SPHERE, "sooner"): lambda: warmed(SPHERE, 300, {"fan_m_s": 2}) > warmed(SPHERE, 300),
    (SPHERE, "metal"): lambda: near(rise(second(SPHERE, **COPPER)), rise(second(SPHERE))),
    (SPHERE, "own_power"): lambda: near(power(SPHERE, 0.5), power(SPHERE) / 4),
    (SPHERE, "own_area"): lambda: near(convect(sphere(0.05 * 0.707), 20, 70).area_m2, BALL.area_m2 / 2),
    (SPHERE, "order"): lambda: ball().h_w_m2k < ball("helium").h_w_m2k < ball("water").h_w_m2k,
    (SPHERE, "helium"): lambda: ball("helium").rayleigh < ball().rayleigh and ball("helium").h_w_m2k > ball().h_w_m2k,
    (SPHERE, "draught"): lambda: ball(speed=0.15).h_w_m2k > 1.1 * ball().h_w_m2k,
    (SPHERE, "faster"): lambda: near(ball(speed=4).h_w_m2k / ball(speed=2).h_w_m2k, 2**0.5, 0.06),
    (SPHERE, "doubt"): lambda: rise(second(SPHERE, {"voltage_v": 8})) < rise(second(SPHERE)) / 4,
    (SLAB, "own_drop"): lambda: near(drop({"voltage_v": 75 * 0.707}), drop() / 2),
    (SLAB, "straight"): lambda: near(within_a_layer(), [-10] * 3),
    (SLAB, "wider"): lambda: drop(diameter_m=0.4) < drop(),
    (SLAB, "whole_power"): lambda: near(slopes()[2] * 1e3 * 0.12 * math.pi * 0.15**2, power(SLAB) / 2, 0.05),
    (SLAB, "flat"): lambda: slopes()[0] < slopes()[1] / 50,
    (SLAB, "own_power"): lambda: near(power(SLAB, 0.5) / 2, power(SLAB) / 8),
    (SLAB, "own_voltage"): lambda: near(drop({"voltage_v": 37.5}), drop() / 4),
    (SLAB, "plates"): lambda: (
        near(drop(cooling="air"), drop(), 0.03) and rise(second(SLAB, cooling="air")) > 1.5 * rise(second(SLAB))
    ),
    (SLAB, "wait"): lambda: warmed(SLAB, 7200) > warmed(SLAB, 7200, cooling="air"),
    (SLAB, "extra"): with_copper,
    (SLAB, "low_power"): lambda: near(drop({"voltage_v": 15}) * 25, drop()),
    (SLAB, "warm_room"): lambda: near(slopes(ambient_c=34), slopes()),
    (WINDOW, "own_day"): lambda: near(flux() * 86_400 / 3.6e6, 0.024 * flux()),
    (WINDOW, "bigger"): lambda: near(flux(width_m=1.5), flux()),
    (WINDOW, "narrow"): lambda: u(0.002) > 1.3 * u(0.013),
    (WINDOW, "colder"): lambda: -25 < pane(0, {"outdoor_c": -25}) < pane(0),
    (WINDOW, "thick_glass"): lambda: 0.94 < flux(pane_m=0.012) / flux() < 1,
    (WINDOW, "own_flux"): lambda: near(flux({"outdoor_c": 5}), flux() / 2, 0.05),
    (WINDOW, "own_gap"): lambda: near(
        (found := solve_wall(glazing(0.013))).heat_w,
        found.gaps[0].radiation_w + found.gaps[0].conduction_w + found.gaps[0].convection_w,
    ),
    (WINDOW, "mist"): lambda: pane(0) < pane(0, coating="soft") < 20,
    (WINDOW, "gas_counts"): lambda: u(0.013, "krypton", 0.04) / u(0.013, "air", 0.04) < u(0.013, "krypton") / u(0.013),
    (WINDOW, "calm"): lambda: pane(3, {"wind_m_s": 0}) > pane(3, {"wind_m_s": 5}),
    (WINDOW, "mild"): lambda: best_gap(10) > best_gap(-20),
    (WINDOW, "close_rooms"): lambda: flux({"outdoor_c": 15}) < flux() / 5,
}


@pytest.mark.parametrize("slug", [TUBE, SPHERE, SLAB, WINDOW])
def test_the_model_bears_out_each_answer(slug):
    asked = [one for pool in POOLS for one in questions(EXPERIMENTS[slug].package, pool)]
    assert [one.key for one in asked if not CLAIMS[slug, one.key]()] == []


@pytest.mark.parametrize("slug", EXPERIMENTS)
def test_there_are_fifteen_questions_and_no_pool_shares_one(slug):
    pools = [questions(EXPERIMENTS[slug].package, pool) for pool in ("pre-test", *POOLS)]
    texts = [one.text for pool in pools for one in pool]
    assert len(set(texts)) == len(texts) >= 15
    for seed in range(5):
        numbers = EXPERIMENTS[slug].latest.lesson.own_numbers(attempt_at(slug, seed, 2).work.sheet.run)
        filled = [with_numbers(one, numbers) for pool in pools for one in pool]
        assert all(len({one.right, *one.wrong}) == 4 and "{" not in one.text + one.right for one in filled)


def test_the_post_test_opens_after_the_bench_and_practice_never_shows_an_assignment_s(client, new_teacher):
    practice, teacher = Journey.practice(client, edition=2), new_teacher()
    assert [one["code"] for one in practice.get("/tests/post-test")["warnings"]] == ["bench_first"]
    assert practice.send("/tests/post-test/stem", option=0).status_code == 409
    seen = {one["key"] for one in practice.take_readings().get("/tests/post-test")["questions"]}

    made = teacher.post("/api/v1/assignments", json={"experiment": "sphere", "edition": 2}).json()
    drawn = set()
    for number in range(6):
        link = teacher.post(f"/api/v1/assignments/{made['id']}/attempts", json={"learner_id": str(number)}).json()
        keys = [one["key"] for one in Journey(teacher, link["id"]).take_readings().get("/tests/post-test")["questions"]]
        assert len(keys) == len(seen) == 5
        assert seen.isdisjoint(keys)
        drawn.add(tuple(keys))
    assert len(drawn) > 1
