from typing import get_args

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from app.errors import InputError
from app.physics.fluids import FLUIDS, FluidName
from app.physics.gap_sweep import SweepCase, sweep_gap
from app.physics.materials import MATERIALS, MaterialName
from app.physics.roots import root_between
from app.physics.slab import SlabCase, solve_slab
from app.physics.wall import solve_wall
from tests.support.cases import convect, face, fluid, gap, glazing, plate, solid, sweep, wall
from tests.support.tex import evaluate

PANE = solid(0.006, 1)
STUDS = {
    "kind": "parallel",
    "thickness_m": 0.1,
    "paths": [{"conductivity_w_mk": 0.12, "area_fraction": 0.15}, {"conductivity_w_mk": 0.04, "area_fraction": 0.85}],
}


def room(temperature_c, emissivity=0.9):
    return {"kind": "fluid", "temperature_c": temperature_c, "height_m": 2, "emissivity": emissivity}


def heat(power_w):
    return {"kind": "heat", "power_w": power_w}


def temperatures(result):
    return [surface.temperature_c for surface in result.surfaces]


def test_the_names_in_the_api_are_those_of_the_data():
    assert set(get_args(MaterialName)) == set(MATERIALS)
    assert set(get_args(FluidName)) == set(FLUIDS)


@pytest.mark.parametrize(("left", "right"), [(room(20), fluid(-10, 25)), (heat(80), room(15)), (face(5), face(60))])
def test_a_mirrored_wall_gives_the_mirrored_answer(left, right):
    layers = [PANE, gap(0.02), STUDS]
    there, back = wall(left, layers, right), wall(right, layers[::-1], left)
    assert back.heat_w == pytest.approx(-there.heat_w)
    assert temperatures(back) == pytest.approx(temperatures(there)[::-1])


def test_equal_temperatures_give_no_heat_and_a_finite_u():
    result = wall(room(20, 0), [PANE, gap(0.02), PANE], room(20, 0))
    assert result.heat_w == 0
    assert 0 < result.u_w_m2k < 1


@pytest.mark.parametrize("power_w", [200, -100, 1e5])
def test_a_still_air_film_carries_what_the_plate_calculation_says(power_w):
    result = wall(heat(power_w), [solid(0.001, 50)], room(20), area_m2=2)
    alone = convect(plate(2, 1), 20, temperatures(result)[-1], emissivity=0.9)
    assert alone.convection_w + alone.radiation_w == pytest.approx(power_w)


def test_leaving_radiation_out_nearly_halves_u():
    without, real = (solve_wall(glazing(0.013, "air", emissivity)) for emissivity in (0, 0.84))
    assert without.gaps[0].radiation_w == 0
    assert without.u_w_m2k / real.u_w_m2k == pytest.approx(1.55 / 2.76, rel=0.03)
    flow = real.gaps[0]
    assert flow.conduction_w + flow.convection_w + flow.radiation_w == pytest.approx(real.heat_w)


@pytest.mark.parametrize("join", [1e4, 5e4])
def test_u_has_an_answer_right_across_each_join_of_the_gap_correlation(join):
    def solved(width):
        return solve_wall(glazing(width, "air", 0.04), show_working=False)

    at_join = root_between(lambda width: solved(width).gaps[0].rayleigh - join, 0.01, 0.04)
    us = [solved(at_join * (1 + step * 2e-5)).u_w_m2k for step in range(-60, 61)]
    assert max(us) / min(us) < 1.007


def test_the_best_range_ends_one_percent_above_the_least_u():
    result = sweep()
    for width in result.within_1_percent_m:
        assert solve_wall(glazing(width)).u_w_m2k == pytest.approx(1.01 * result.best_u_w_m2k, rel=1e-4)
    assert min(point.u_w_m2k for point in result.points) >= result.best_u_w_m2k


def test_a_sweep_over_decades_finds_the_same_gap():
    assert sweep(from_m=1e-4, to_m=0.2).best_gap_m == pytest.approx(0.0155, abs=2e-4)


def test_a_sweep_that_stops_short_says_so():
    result = sweep(to_m=0.01)
    assert (result.best_gap_m, [warning.code for warning in result.warnings]) == (0.01, ["best_at_limit"])


def test_a_sweep_needs_a_gap_and_a_range():
    with pytest.raises(InputError, match="no gas gap"):
        sweep_gap(
            SweepCase(wall={"area_m2": 1, "left": face(1), "right": face(0), "layers": [PANE]}, from_m=0.01, to_m=0.02)
        )
    with pytest.raises(InputError, match="wider"):
        sweep(from_m=0.02, to_m=0.01)


@pytest.mark.parametrize(
    ("left", "layers", "right", "words"),
    [
        (heat(1), [PANE], heat(1), "one side only"),
        (heat(-1e6), [PANE], face(20), "absolute zero"),
        (face(20), [gap(0.01)], heat(1e9), "above 3000"),
        (face(20), [{"kind": "contact", "resistance_m2k_w": 0}], face(10), "no resistance"),
        (room(-220), [PANE], face(10), "condenses"),
    ],
)
def test_refuses_with_the_cause(left, layers, right, words):
    with pytest.raises(InputError, match=words):
        wall(left, layers, right)


@pytest.mark.parametrize(("left", "right"), [(room(20), fluid(-10, 25)), (heat(30), face(5)), (face(5), heat(30))])
def test_every_line_of_working_gives_its_own_value(left, right):
    layers = [PANE, gap(0.012), {"kind": "contact", "resistance_m2k_w": 0.01}, STUDS, gap(0.05, "argon"), gap(0.3)]
    for step in wall(left, layers, right, 1.2).steps:
        near = 0.05 if step["unit"] == "°C" else 0
        assert evaluate(step["substituted"]) == pytest.approx(step["value"], rel=5e-3, abs=near), step


def decades(low, high):
    return st.floats(low, high).map(lambda power: 10.0**power)


celsius = st.floats(-273, 3000) | st.floats(-30, 60)
sides = st.one_of(
    st.builds(fluid, celsius, decades(-3, 7)), st.builds(face, celsius), st.builds(room, celsius, st.floats(0, 1))
)
layers = st.builds(solid, decades(-9, 2), decades(-6, 5)) | st.builds(
    gap, decades(-6, 1), st.sampled_from(["air", "xenon"]), st.floats(0, 1)
)


@settings(max_examples=400)
@given(
    sides | st.builds(heat, st.floats(-1e9, 1e9) | st.floats(-300, 3e4)),
    st.lists(layers, min_size=1, max_size=5),
    sides,
    decades(-12, 6),
)
def test_any_wall_settles_or_is_refused_for_a_physical_reason(left, layers, right, area_m2):
    try:
        result, refusal = wall(left, layers, right, area_m2), ""
    except InputError as error:
        result, refusal = None, str(error)
    assert "No steady state" not in refusal
    if result:
        assert temperatures(result) == sorted(temperatures(result), reverse=result.heat_w > 0)
        assert min(temperatures(result)) > -273.15


def slab(surfaces_c):
    return solve_slab(
        SlabCase(area_m2=0.07, power_w=70, sides=2, thicknesses_m=[0.025, 0.019, 0.012], surfaces_c=surfaces_c)
    )


def test_a_slab_gives_back_the_conductivities_that_made_its_temperatures():
    made = wall(heat(35), [solid(0.025, 50), solid(0.019, 0.25), solid(0.012, 0.12)], fluid(20, 10), 0.07)
    found = slab(temperatures(made))
    assert [layer.conductivity_w_mk for layer in found.layers] == pytest.approx([50, 0.25, 0.12])
    assert found.conductivity_w_mk == pytest.approx(made.conductivity_w_mk)
    assert [warning.code for warning in found.warnings] == ["small_temperature_drop"]


def test_a_layer_whose_thermocouples_cross_has_no_conductivity():
    found = slab([110, 110.1, 72, 22])
    assert found.layers[0].conductivity_w_mk is None
    assert found.resistance_k_w == pytest.approx(88 / 35)
    assert found.warnings[0].code == "no_temperature_drop"


@pytest.mark.parametrize(("surfaces_c", "words"), [([110, 72, 22], "4 faces"), ([22, 72, 100, 110], "heater outward")])
def test_slab_refusals(surfaces_c, words):
    with pytest.raises(InputError, match=words):
        slab(surfaces_c)
