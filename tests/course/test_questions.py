"""Each question's right answer, checked against the model."""

from statistics import fmean

import numpy as np
import pytest

from app.experiments.catalogue import EXPERIMENTS
from app.experiments.composite_slab.rig import Stack
from app.experiments.composite_slab.steady import measured_slab
from app.experiments.quiz import questions
from app.physics.fluids import properties_at
from app.physics.slab import solve_slab
from app.physics.wall import solve_wall
from tests.support.cases import convect, face, fluid, gap, glazing, plate, solid, sphere, sweep, tube, wall
from tests.support.journeys import FIRST_FOUR
from tests.support.rigs import WEEK_S, run, settled, switched_on

TUBE, SPHERE, SLAB, WINDOW, FIN, PIPE = EXPERIMENTS


def near(value, target, share=0.02):
    return value == pytest.approx(target, rel=share)


def rise(sample):
    return fmean(sample.thermocouples_c) - 24


def at(slug, time_s, **controls):
    return run(slug, switched_on(slug, **controls), [time_s]).samples[0]


def watts(slug, account, **controls):
    early, late = run(slug, switched_on(slug, **controls), [WEEK_S, WEEK_S + 1000]).samples
    return (getattr(late.energy_j, account) - getattr(early.energy_j, account)) / 1000


def slab_at(time_s):
    sample = at(SLAB, time_s)
    return solve_slab(measured_slab(Stack(), sample.voltage_v * sample.current_a, sample.thermocouples_c))


def slab_slopes():
    return -np.diff(settled(SLAB).thermocouples_c) / np.diff(Stack().faces_m)


def u(*gap_arguments):
    return solve_wall(glazing(*gap_arguments)).u_w_m2k


def resistances(outdoor_h=23):
    found = wall(fluid(20, 8), [solid(0.006, 1), gap(0.013), solid(0.006, 1)], fluid(-10, outdoor_h))
    return np.array([part.resistance_k_w for part in found.resistances])


def doubled(quantity, **method):
    """A tube's, at twice the height, over what it was."""
    short, tall = (getattr(convect(tube(height_m=height), 20, 70, **method), quantity) for height in (0.25, 0.5))
    return tall / short


def resistance(*layers):
    return wall(face(1), list(layers), face(0)).total_resistance_k_w


BALL = convect(sphere(), 20, 70, emissivity=0.95)
BEAD = convect(sphere(0.01), 20, 70)
SWAPPED = [Stack().model_dump()["layers"][index] for index in (0, 2, 1)]
CLAIMS = {
    (TUBE, "driver"): lambda: convect(tube(), 20, 70, gravity_m_s2=0).grashof == 0 < convect(tube(), 20, 70).grashof,
    (TUBE, "length"): lambda: convect(tube(0.02), 20, 70).grashof == convect(tube(0.04), 20, 70).grashof,
    (TUBE, "beta"): lambda: near(properties_at("air", 50).expansion_per_k, 0.0031),
    (TUBE, "steady"): lambda: abs(watts(TUBE, "stored")) < 1e-3 < np.ptp(settled(TUBE).thermocouples_c),
    (TUBE, "coolest"): lambda: np.argmin(settled(TUBE).thermocouples_c) == 0,
    (TUBE, "power"): lambda: 1 < rise(settled(TUBE, {"voltage_v": 75 * 2**0.5})) / rise(settled(TUBE)) < 1.9,
    (TUBE, "early"): lambda: rise(at(TUBE, 600)) < 0.9 * rise(settled(TUBE)),
    (TUBE, "finish"): lambda: rise(settled(TUBE, finish="polished")) > rise(settled(TUBE, finish="black")),
    (TUBE, "slender"): lambda: convect(tube(), 20, 70).h_w_m2k > convect(plate(0.5), 20, 70).h_w_m2k,
    (TUBE, "taller"): lambda: doubled("h_w_m2k", correlation="laminar_power_law") < doubled("h_w_m2k") < 1,
    (SPHERE, "area"): lambda: near(BALL.area_m2, 0.00785, 1e-3),
    (SPHERE, "nusselt"): lambda: near(BALL.nusselt, BALL.h_w_m2k / (properties_at("air", 45).conductivity_w_mk / 0.05)),
    (SPHERE, "weightless"): lambda: convect(sphere(), 20, 70, gravity_m_s2=0).nusselt == 2,
    (SPHERE, "film"): lambda: BALL.film_c == 45,
    (SPHERE, "radiation"): lambda: near(BALL.radiation_w, BALL.convection_w, 0.15) and near(BALL.h_w_m2k, 7, 0.1),
    (SPHERE, "gap"): lambda: watts(SPHERE, "radiated") > 0.4 * 5 > 5 * watts(SPHERE, "conducted"),
    (SPHERE, "hottest"): lambda: np.argmax(settled(SPHERE).thermocouples_c) == 4,
    (SPHERE, "fan"): lambda: (
        abs(watts(SPHERE, "stored", fan_m_s=2)) < 1e-3 and rise(settled(SPHERE, {"fan_m_s": 2})) < rise(settled(SPHERE))
    ),
    (SPHERE, "share"): lambda: 0 < watts(SPHERE, "radiated", fan_m_s=2) < watts(SPHERE, "radiated"),
    (SPHERE, "smaller"): lambda: BEAD.nusselt < BALL.nusselt and BEAD.h_w_m2k > BALL.h_w_m2k,
    (SLAB, "same"): lambda: near(slab_slopes() * [50, 0.3, 0.12], slab_slopes()[0] * 50, 0.03),
    (SLAB, "series"): lambda: near(resistance(solid(1, 1), solid(3, 1)), 4),
    (SLAB, "steepest"): lambda: np.argmax(slab_slopes()) == 2,
    (SLAB, "half"): lambda: near(slab_slopes()[0] * 50 * Stack().area_m2, watts(SLAB, "supplied") / 2),
    (SLAB, "thicker"): lambda: near(resistance(solid(0.2, 1)), 2 * resistance(solid(0.1, 1))),
    (SLAB, "iron"): lambda: near(slab_slopes()[0] * 0.025, 0.2, 0.15),
    (SLAB, "early"): lambda: slab_at(20_000).conductivity_w_mk > 1.5 * slab_at(WEEK_S).conductivity_w_mk,
    (SLAB, "order"): lambda: near(
        settled(SLAB, layers=SWAPPED).thermocouples_c[0], settled(SLAB).thermocouples_c[0], 0.005
    ),
    (SLAB, "total"): lambda: 0.12 < slab_at(WEEK_S).conductivity_w_mk < 0.5,
    (SLAB, "rim"): lambda: 0.12 < slab_at(WEEK_S).layers[2].conductivity_w_mk < 0.126,
    (WINDOW, "largest"): lambda: np.argmax(resistances()) == 2,
    (WINDOW, "u"): lambda: near(wall(face(20), [solid(1, 3)], face(0), 2).heat_w, 120),
    (WINDOW, "surface"): lambda: -10 < settled(WINDOW).thermocouples_c[0] < 20,
    (WINDOW, "wind"): lambda: np.argmax(resistances(12) - resistances(40)) == 4,
    (WINDOW, "argon"): lambda: near(
        properties_at("argon", 5).conductivity_w_mk / properties_at("air", 5).conductivity_w_mk, 2 / 3
    ),
    (WINDOW, "radiation"): lambda: near(
        (found := solve_wall(glazing(0.013))).gaps[0].radiation_w / found.heat_w, 2 / 3, 0.06
    ),
    (WINDOW, "wider"): lambda: 1 < u(0.032) / u(0.016) < 1.05,
    (WINDOW, "coating"): lambda: (
        near(u(0.013, "air", 0.04) / u(0.013), 0.6, 0.05) and near(u(0.013, "argon") / u(0.013), 0.94)
    ),
    (WINDOW, "krypton"): lambda: sweep("krypton").best_gap_m < sweep("air").best_gap_m,
    (WINDOW, "textbook"): lambda: 0.5 < u(0.013, "air", 0) / u(0.013) < 0.6,
}


@pytest.mark.parametrize("slug", FIRST_FOUR)
@pytest.mark.parametrize("test", ["pre-test", "post-test"])
def test_five_questions_whose_answers_the_model_bears_out(slug, test):
    asked = questions(EXPERIMENTS[slug].package, test)
    assert len(asked) == 5
    assert [question.key for question in asked if not CLAIMS[slug, question.key]()] == []
    assert all(len({question.right, *question.wrong}) == 4 and question.why for question in asked)


@pytest.mark.parametrize("gas", ["air", "argon", "krypton"])
@pytest.mark.parametrize("emissivity", [0.84, 0.04])
def test_the_worksheets_best_range_is_near_the_least_u(gas, emissivity):
    solved = [
        solve_wall(glazing(width, gas, emissivity), show_working=False)
        for width in np.linspace(0.005, 0.025, 60).tolist()
    ]
    inside = [one.u_w_m2k for one in solved if 5000 <= one.gaps[0].rayleigh <= 12_000]
    assert max(inside) < (1.01 if emissivity > 0.5 else 1.045) * min(one.u_w_m2k for one in solved)
