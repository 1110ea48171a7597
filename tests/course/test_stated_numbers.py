"""Every number in a question or on a theory page is held to the calculators. A new one fails until it is listed."""

import re
from pathlib import Path

import pytest

from app.course.grading import items_of
from app.experiments.catalogue import EXPERIMENTS
from app.experiments.quiz import questions
from app.physics import correlations
from app.physics.correlations import Flow
from app.physics.fluids import properties_at
from app.physics.materials import MATERIALS
from app.physics.pipe_correlations import DITTUS_BOELTER, GNIELINSKI
from app.physics.wall import solve_wall
from tests.course.test_questions import BALL, doubled, near, resistance, rise, slab_at, u, watts
from tests.support.cases import convect, face, glazing, plate, solid, sphere, sweep, tube, wall
from tests.support.classes import attempt_at
from tests.support.journeys import FIRST_FOUR
from tests.support.rigs import WEEK_S, run, settled, switched_on

TUBE, SPHERE, SLAB, WINDOW, FIN, PIPE = EXPERIMENTS
NUMBER = re.compile(
    r"\d|\b(twice|half|halves|doubles?d?|thirds?|quarter|tenths?|thirty|\w+fold|\w+ times|hours)\b", re.IGNORECASE
)
LAMINAR = {"correlation": "laminar_power_law"}
TEACHING_TUBE = convect(tube(0.038, 0.5), 24, 80)


def limits(correlation):
    return [(limit.low, limit.high) for limit in correlation.limits]


def law(key):
    return limits(next(one for one in vars(correlations).values() if getattr(one, "key", None) == key))


def regime(richardson):
    """Of a stream with this Gr/Re²."""
    at_1_m_s = convect(sphere(), 20, 70, velocity_m_s=1).forced.richardson
    return convect(sphere(), 20, 70, velocity_m_s=(at_1_m_s / richardson) ** 0.5).forced.regime


def radiated_share():
    found = solve_wall(glazing(0.013))
    return found.gaps[0].radiation_w / found.heat_w


def gap_at(rayleigh):
    width = 0.012
    for _ in range(3):
        width *= (rayleigh / solve_wall(glazing(width)).gaps[0].rayleigh) ** (1 / 3)
    return solve_wall(glazing(width))


def iron_drops_k():
    return [
        one.power_w / 2 * one.specimen["layers"][0]["thickness_m"] / 50 / (0.785 * one.specimen["diameter_m"] ** 2)
        for one in (attempt_at(SLAB, seed).work.runs[0] for seed in range(20))
    ]


def newton_over_correlation():
    sample = settled(SPHERE)
    found = convect(sphere(), 24, 24 + rise(sample), power_w=sample.voltage_v * sample.current_a)
    return found.measured.h_w_m2k / found.h_w_m2k


def side_by_side():
    paths = [{"conductivity_w_mk": k, "area_fraction": 0.5} for k in (2, 2 / 3)]
    return resistance({"kind": "parallel", "thickness_m": 1, "paths": paths})


# A claim, as the phrases that state it with the conditions that it rests on.
CLAIMS = {
    TUBE: {
        ("50 °C", "0.0031 per kelvin", "1/T", "1/323 K"): lambda: near(
            properties_at("air", 50).expansion_per_k, 1 / 323
        ),
        ("double the heater", "less than double"): lambda: (
            rise(settled(TUBE, {"voltage_v": 75 * 2**0.5})) < 2 * rise(settled(TUBE))
        ),
        ("twice as tall", "about 16 %", "L has doubled"): lambda: near(doubled("h_w_m2k", **LAMINAR), 0.84, 0.005),
        ("eightfold", "68 %"): lambda: (
            near(doubled("rayleigh"), 8) and near(doubled("nusselt", **LAMINAR), 1.68, 0.005)
        ),
        ("10⁴ to 10⁹", "10⁹ to 10¹³"): lambda: (
            (law("laminar_power_law"), law("turbulent_power_law")) == ([(1e4, 1e9)], [(1e9, 1e13)])
        ),
        ("38 mm by 500 mm", "about three times"): lambda: near(
            TEACHING_TUBE.plate_criterion.min_diameter_m / 0.038, 3, 0.1
        ),
        ("about 15 % more",): lambda: near(TEACHING_TUBE.h_w_m2k / convect(plate(0.5), 24, 80).h_w_m2k, 1.15),
    },
    SPHERE: {
        ("50 mm across", "0.00785 m²", "4πr²"): lambda: near(BALL.area_m2, 0.00785, 1e-3),
        ("Answer: 2.", "Nu = 2", "The 2 in Nu"): lambda: convect(sphere(), 20, 70, gravity_m_s2=0).nusselt == 2,
        ("70 °C", "20 °C", "45 °C"): lambda: BALL.film_c == 45,
        ("about 7 W/(m²·K)",): lambda: near([BALL.h_w_m2k, BALL.radiation_w / BALL.area_m2 / 50], [7, 7], 0.1),
        ("about twice the h", "twice the second"): lambda: near(newton_over_correlation(), 2.1, 0.1),
        ("below 0.1", "above 10"): lambda: (
            list(map(regime, (0.09, 0.11, 9, 11))) == ["forced", "mixed", "mixed", "natural"]
        ),
        ("3.5 to 80 000", "0.7 to 380", "1 to 3.2"): lambda: (
            limits(correlations.WHITAKER) == [(3.5, 80_000), (0.7, 380), (1, 3.2)]
        ),
        ("a little below 1",): lambda: "μ∞/μs = 0.8" in convect(sphere(), 20, 70, velocity_m_s=1).warnings[0].message,
    },
    SLAB: {
        ("1 K/W and 3 K/W", "4 K/W"): lambda: near(resistance(solid(1, 1), solid(3, 1)), 4),
        ("0.75 K/W",): lambda: near(side_by_side(), 0.75),
        ("60 W", "30 W", "VI/2", "exactly half"): lambda: near(slab_at(WEEK_S).heat_w, watts(SLAB, "supplied") / 2),
        ("double a layer", "resistance doubles"): lambda: near(
            resistance(solid(0.2, 1)), 2 * resistance(solid(0.1, 1))
        ),
        ("a few tenths of a kelvin",): lambda: all(0.05 < drop < 0.6 for drop in iron_drops_k()),
        ("constant is hours",): lambda: (
            0.1 < rise(run(SLAB, switched_on(SLAB), [7200]).samples[0]) / rise(settled(SLAB)) < 0.63
        ),
    },
    WINDOW: {
        ("about thirty times",): lambda: near(
            MATERIALS["glass"].conductivity_w_mk / properties_at("air", 5).conductivity_w_mk, 30, 0.1
        ),
        ("U = 3 W/(m²·K)", "2 m²", "20 °C inside and 0 °C", "120 W", "3 × 2 × 20"): lambda: near(
            wall(face(20), [solid(1, 3)], face(0), 2).heat_w, 120
        ),
        ("about a third lower",): lambda: near(
            properties_at("argon", 5).conductivity_w_mk / properties_at("air", 5).conductivity_w_mk, 2 / 3
        ),
        ("13 mm", "0.84", "about two thirds"): lambda: near(radiated_share(), 2 / 3, 0.06),
        ("20 °C and −10 °C", "16 mm to 32 mm"): lambda: 1 < u(0.032) / u(0.016) < 1.05,
        ("eightfold",): lambda: near(
            solve_wall(glazing(0.032)).gaps[0].rayleigh / solve_wall(glazing(0.016)).gaps[0].rayleigh, 8, 0.05
        ),
        ("about 40 %",): lambda: (
            near(u(0.013, "air", 0.04) / u(0.013), 0.6, 0.05) and u(0.013, "air", 0.04) < u(0.008, "xenon")
        ),
        ("about 6 %",): lambda: near(u(0.013, "argon") / u(0.013), 0.94),
        ("nearly half",): lambda: 0.5 < u(0.013, "air", 0) / u(0.013) < 0.6,
        ("numbered 1 to 4",): lambda: len(solve_wall(glazing(0.013)).surfaces) == 4,
        ("Nu = 1",): lambda: near(solve_wall(glazing(0.006)).gaps[0].nusselt, 1, 1e-3),
        ("Ra = 5000",): lambda: gap_at(2000).gaps[0].nusselt < 1.01 < gap_at(5000).gaps[0].nusselt < 1.1,
        ("Ra = 12 000",): lambda: (
            solve_wall(glazing(sweep().best_gap_m)).gaps[0].rayleigh == pytest.approx(8500, abs=3500)
            and gap_at(15_000).u_w_m2k > gap_at(12_000).u_w_m2k
        ),
    },
    FIN: {},
    PIPE: {
        ("from Re = 10⁴", "down to Re = 3000"): lambda: (
            [
                bool(one.breaches(Flow(0.7, reynolds=reynolds, slenderness=20)))
                for one, least in ((DITTUS_BOELTER, 1e4), (GNIELINSKI, 3000))
                for reynolds in (0.99 * least, 1.01 * least)
            ]
            == [True, False, True, False]
        )
    },
}


def theory(slug):
    return (Path(__file__).parents[2] / f"templates/experiments/{slug}/theory.html").read_text(encoding="utf-8")


def prose(slug):
    pools = ("pre-test", "post-test") if slug in FIRST_FOUR else ("pre-test",)
    asked = [one for test in pools for one in questions(EXPERIMENTS[slug].package, test)]
    page = re.sub(r"\{\{ .*?\) \}\}|\{%.*?%\}|edition > 1|<.*?>", "", theory(slug))
    words = " ".join([page, *(f"{one.text} Answer: {one.right}. {one.why}" for one in asked)])
    return " ".join(words.replace("double-pane", "").split())


@pytest.mark.parametrize("slug", EXPERIMENTS)
def test_each_number_in_the_words_is_borne_out(slug):
    words = prose(slug)
    assert [phrases for phrases, holds in CLAIMS[slug].items() if not holds()] == []
    for phrase in sorted((phrase for phrases in CLAIMS[slug] for phrase in phrases), key=len, reverse=True):
        assert phrase in words
        words = words.replace(phrase, "…")
    assert [words[found.start() - 30 : found.end() + 30] for found in NUMBER.finditer(words)] == []


def constants(tex):
    return sorted(re.findall(r"(?<![_\d.])\d+(?:[./]\d+)?", tex.replace("273.15", "")))


@pytest.mark.parametrize("slug", FIRST_FOUR)
def test_each_correlation_on_a_theory_page_has_the_calculator_s_constants(slug):
    steps = [*TEACHING_TUBE.steps, *convect(sphere(), 20, 70, velocity_m_s=1).steps]
    steps += convect(tube(), 24, 80, correlation="churchill_chu_laminar").steps
    used = [constants(step["formula"]) for step in steps]
    used += [constants(re.sub("<.*?>", "", item.template)) for item in items_of(attempt_at(slug, 0))]
    equations = [tex for tex in re.findall(r'"([^"]*=[^"]*)"', theory(slug)) if re.search(r"\d[\d.]", tex)]
    assert [tex for tex in equations if constants(tex) not in used and not tex.startswith("F =")] == []


def test_popiel_s_factor_for_air_is_the_calculator_s():
    coefficient, power = map(float, re.search(r"F = 1 \+ ([\d.]+).*?\^\{([\d.]+)\}", theory(TUBE)).groups())
    curvature = 32**0.5 * 0.5 / 0.038 / TEACHING_TUBE.grashof**0.25
    assert near(1 + coefficient * curvature**power, TEACHING_TUBE.h_w_m2k / convect(plate(0.5), 24, 80).h_w_m2k, 2e-3)
