import math
from concurrent.futures import ThreadPoolExecutor

import ht
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from app.errors import InputError
from app.physics.fluids import FLUIDS, properties_at
from tests.support.cases import bulb, convect, plate, rod, sphere, table, tube
from tests.support.tex import evaluate

BODIES = [sphere(), tube(), plate(), rod()]
BOOK_AIR = table(0.028, 1.8e-5, 0.71)
each_body = pytest.mark.parametrize("body", BODIES, ids=lambda body: body["shape"])


def codes(result):
    return {warning.code for warning in result.warnings}


@pytest.mark.parametrize("fluid", ["air", "water", "helium"])
def test_natural_correlations_match_the_ht_library(fluid):
    standing, flat, lying = (convect(body, 20, 60, fluid=fluid) for body in (tube(), plate(), rod()))
    popiel = ht.Nu_vertical_cylinder_Popiel_Churchill(standing.prandtl, standing.grashof, 0.5, 0.038)
    assert standing.nusselt == pytest.approx(popiel)
    assert flat.nusselt == pytest.approx(ht.Nu_vertical_plate_Churchill(flat.prandtl, flat.grashof))
    assert lying.nusselt == pytest.approx(ht.Nu_horizontal_cylinder_Churchill_Chu(lying.prandtl, lying.grashof))


def test_forced_correlations_match_the_ht_library():
    across = convect(tube(0.025), 20, 80, velocity_m_s=2, properties=BOOK_AIR).forced
    along = convect(plate(), 20, 80, velocity_m_s=2, properties=BOOK_AIR).forced
    assert across.reynolds == pytest.approx(2 * 0.025 / 1.8e-5)
    assert across.nusselt == pytest.approx(ht.Nu_cylinder_Churchill_Bernstein(across.reynolds, 0.71))
    assert along.nusselt == pytest.approx(ht.Nu_horizontal_plate_laminar_Baehr(2 * 0.6 / 1.8e-5, 0.71))


def test_whitaker_and_the_turbulent_plate_match_hand_arithmetic():
    ball = convect(sphere(0.09), 20, 80, velocity_m_s=2, properties=BOOK_AIR).forced  # Re = 1e4
    long = convect(plate(1.8), 20, 80, velocity_m_s=10, properties=BOOK_AIR).forced  # Re = 1e6
    assert ball.nusselt == pytest.approx(2 + (40 + 27.85) * 0.8720, rel=1e-3)
    assert long.nusselt == pytest.approx((2334.5 - 871) * 0.8921, rel=1e-3)


@each_body
@pytest.mark.parametrize("correlation", [None, {"c": 0.01, "n": 0.1}])
def test_h_is_continuous_as_the_stream_dies_and_rises_with_it(body, correlation):
    hs = [convect(body, 20, 70, velocity_m_s=v, correlation=correlation).h_w_m2k for v in (0, 1e-11, 0.05, 0.5, 5)]
    assert hs[1] == pytest.approx(hs[0], abs=1e-4)
    assert hs[1:] == sorted(hs[1:])


def test_names_the_regime():
    regimes = [convect(sphere(), 20, 70, velocity_m_s=v).forced.regime for v in (0.02, 0.3, 3)]
    assert regimes == ["natural", "mixed", "forced"]


@each_body
def test_cooling_mirrors_heating(body):
    hot, cold = convect(body, 20, 80, emissivity=0.5), convect(body, 80, 20, emissivity=0.5)
    assert hot.convection_w > 0
    assert (cold.convection_w, cold.radiation_w) == pytest.approx((-hot.convection_w, -hot.radiation_w))


@each_body
@pytest.mark.parametrize("correlation", [None, {"c": 0.59, "n": 0.25}])
def test_equal_temperatures_give_no_heat(body, correlation):
    result = convect(body, 25, 25, power_w=5, emissivity=1, correlation=correlation)
    assert (result.convection_w, result.radiation_w, result.measured.h_w_m2k) == (0, 0, None)


@each_body
@pytest.mark.parametrize(("fluid", "power_w"), [("air", 30), ("air", -3), ("air", 1e-6), ("water", 100), ("water", -5)])
def test_the_solved_temperature_sheds_the_power(body, fluid, power_w):
    solved = convect(body, power_w=power_w, fluid=fluid, emissivity=0.3)
    again = convect(body, 20, solved.surface_c, fluid=fluid, emissivity=0.3)
    assert again.convection_w + again.radiation_w == pytest.approx(power_w, rel=1e-6)


def test_radiation_follows_stefan_and_boltzmann():
    assert convect(plate(1, 1), 26.85, 126.85, emissivity=0.5).radiation_w == pytest.approx(
        0.5 * 5.67037 * (4**4 - 3**4)
    )


def test_the_teaching_tube_is_no_plate():
    result = convect(tube(), 25, 75, correlation="churchill_chu")
    assert result.plate_criterion.min_diameter_m == pytest.approx(3 * 0.038, rel=0.05)
    assert "not_a_plate" in codes(result)
    assert {other.key: other.valid for other in result.alternatives} == {
        "popiel": True,
        "popiel_laminar": True,
        "churchill_chu_laminar": False,
        "laminar_power_law": False,
        "turbulent_power_law": False,
    }
    assert result.alternatives[0].h_w_m2k / result.h_w_m2k == pytest.approx(1.15, abs=0.02)


@pytest.mark.parametrize(
    ("code", "body", "ambient_c", "surface_c", "more"),
    [
        ("outside_correlation_range", plate(4), 10, 60, {"correlation": "laminar_power_law"}),
        ("outside_correlation_range", tube(0.1, 3), 10, 60, {}),
        ("outside_correlation_range", sphere(2), 10, 60, {"velocity_m_s": 20}),
        ("rarefied_gas", sphere(0.005), 20, 60, {"pressure_pa": 10}),
        ("density_maximum", sphere(), 1, 7, {"fluid": "water"}),
        ("density_maximum", sphere(), 20, 0, {"fluid": "water"}),
        ("non_ideal_gas", sphere(), 30, 40, {"fluid": "carbon_dioxide", "pressure_pa": 5e6}),
        ("outside_property_range", sphere(), 20, 900, {"fluid": "krypton"}),
        ("compressible_flow", rod(), 20, 60, {"velocity_m_s": 200}),
        ("opaque_fluid", rod(), 20, 60, {"fluid": "water", "emissivity": 0.5}),
    ],
)
def test_warns(code, body, ambient_c, surface_c, more):
    assert code in codes(convect(body, ambient_c, surface_c, **more))


@each_body
def test_ordinary_air_draws_no_warning(body):
    assert codes(convect(body, 20, 50)) == set()
    assert codes(convect(sphere(), 20, 350)) == set()  # Pr dips to 0.698


def test_grashof_falls_with_the_square_of_pressure():
    thin, normal = convect(sphere(), 20, 60, pressure_pa=10_132.5), convect(sphere(), 20, 60)
    assert thin.grashof / normal.grashof == pytest.approx(0.01, rel=2e-3)


@pytest.mark.parametrize(
    ("field", "words", "arguments"),
    [
        ("surface_c", "boils", {"ambient_c": 20, "surface_c": 110, "fluid": "water"}),
        ("surface_c", "freezes", {"ambient_c": 20, "surface_c": -2, "fluid": "water"}),
        ("ambient_c", "condenses", {"ambient_c": -203, "surface_c": 20}),
        ("power_w", "boils", {"power_w": 5000, "fluid": "water"}),
        ("power_w", "range", {"power_w": 1e9}),
        ("power_w", "condenses", {"power_w": -1e3}),
        ("pressure_pa", "liquid", {"surface_c": 30, "fluid": "water", "pressure_pa": 100}),
        ("correlation", "yuge", {"surface_c": 30, "correlation": "popiel"}),
        ("surface_c", "power", {}),
    ],
)
def test_refuses_with_the_cause(field, words, arguments):
    with pytest.raises(InputError, match=words) as refusal:
        convect(sphere(), **arguments)
    assert refusal.value.field == field


def test_water_stays_liquid_under_pressure():
    assert convect(sphere(), 100, 140, fluid="water", pressure_pa=5e5).h_w_m2k > 500


def test_the_bulb_is_explained_in_watts():
    explanation = bulb().measured.explanation
    assert "Convection carries 1.48 W and radiation at most 1.48 W, so at least 4.74 W of the 7.7 W" in explanation


@pytest.mark.parametrize(
    ("power_w", "words"), [(1.5, "agree"), (2.5, "emissivity is 0.6"), (0.5, "more than"), (-2, "signs disagree")]
)
def test_each_kind_of_gap_has_its_explanation(power_w, words):
    result = convect(sphere(), 22, 50, power_w=power_w)
    assert words in result.measured.explanation
    assert ("energy_imbalance" in codes(result)) == (words != "agree")


@each_body
@pytest.mark.parametrize(
    "more",
    [
        {"surface_c": 71.3, "power_w": 12, "emissivity": 0.4},
        {"surface_c": -15, "velocity_m_s": 0.4, "beta_at": "ambient"},
        {"power_w": 4000, "fluid": "water", "velocity_m_s": 3, "correlation": {"c": 0.56, "n": 0.25}},
    ],
)
def test_every_line_of_working_gives_its_own_value(body, more):
    for step in convect(body, **more).steps:
        assert evaluate(step["substituted"]) == pytest.approx(step["value"], rel=5e-3), step


def decades(low, high):
    return st.floats(low, high).map(lambda power: 10.0**power)


@settings(max_examples=600)
@given(
    body=st.one_of(
        *(
            st.builds(shape, *[decades(-6, 3)] * sizes)
            for shape, sizes in [(sphere, 1), (tube, 2), (plate, 2), (rod, 2)]
        )
    ),
    ambient_c=st.floats(-273, 3000) | st.floats(0, 100),
    surface_c=st.none() | st.floats(-273, 3000) | st.floats(0, 100),
    power_w=st.floats(-1e9, 1e9) | decades(-12, 3),
    fluid=st.sampled_from(list(FLUIDS)),
    pressure_pa=decades(0, 7.3),
    gravity_m_s2=st.floats(0, 1e4),
    velocity_m_s=st.floats(0, 300),
    emissivity=st.floats(0, 1),
    correlation=st.none() | st.fixed_dictionaries({"c": decades(-4, 2), "n": st.floats(0, 1)}),
)
def test_any_magnitudes_give_finite_numbers_or_a_refusal(**case):
    try:
        result = convect(**case)
    except InputError:
        return
    assert all(math.isfinite(step["value"]) for step in result.steps)
    assert result.convection_w * (result.surface_c - result.ambient_c) >= 0
    if case["surface_c"] is None and abs(result.surface_c - result.ambient_c) > 1e-6:
        assert result.convection_w + result.radiation_w == pytest.approx(case["power_w"], rel=1e-3)


def test_threads_do_not_mix_up_properties():
    temperatures = [20, 300] * 4000
    expected = {celsius: properties_at("air", celsius) for celsius in (20, 300)}
    with ThreadPoolExecutor(8) as pool:
        found = list(pool.map(lambda celsius: properties_at("air", celsius), temperatures))
    assert found == [expected[celsius] for celsius in temperatures]


WATER_AT_35_C = table(0.623, 7.24e-7, 4.83)  # Çengel, Table A-9


def test_properties_of_another_fluid_draw_a_warning():
    assert "properties_unlike_fluid" in codes(bulb(fluid="water"))
    assert "properties_unlike_fluid" in codes(convect(sphere(), 20, 50, properties={"expansion_per_k": 1 / 35}))
    assert "properties_unlike_fluid" not in codes(bulb())
    assert codes(convect(sphere(), 20, 50, fluid="water", properties=WATER_AT_35_C)) == set()


def test_a_typed_liquid_never_takes_one_over_t():
    typed = convect(sphere(), 20, 50, properties=WATER_AT_35_C)
    assert typed.properties.expansion_per_k == pytest.approx(0.337e-3, rel=0.03)
    assert codes(typed) == {"properties_unlike_fluid"}
    with pytest.raises(InputError, match="holds only for a gas"):
        convect(sphere(), 20, 50, properties=table(0.144, 2.4e-4, 2870))  # engine oil
    dense_gas = convect(sphere(), 20, 50, properties=table(0.028, 3.3e-7, 0.73))
    assert dense_gas.properties.expansion_per_k == pytest.approx(1 / 308.15)


@pytest.mark.parametrize(("surface_c", "is_outside"), [(40, False), (95, True), (8, True)])
def test_whitaker_s_range_of_viscosity_ratios(surface_c, is_outside):
    found = convect(sphere(), 10, surface_c, fluid="water", velocity_m_s=0.5)
    assert any("μ∞/μs" in warning.message for warning in found.warnings) == is_outside
