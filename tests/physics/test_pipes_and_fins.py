"""Pipes, fins, lagging and plates: conservation, limits, and what is refused."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from app.errors import InputError
from app.web.render import environment
from tests.support.cases import convect, fin, lagged, pin, plate, stream


def codes(result):
    return {one.code for one in result.warnings}


@settings(max_examples=40)
@given(st.floats(1e-4, 0.1), st.floats(0.1, 20), st.floats(-20, 200))
def test_a_stream_moves_towards_its_wall_and_carries_the_heat(flow_kg_s, length_m, wall_c):
    found = stream(0.03, length_m, flow_kg_s, wall_c=wall_c)
    assert min(25, wall_c) - 1e-9 <= found.outlet_c <= max(25, wall_c) + 1e-9
    assert found.heat_w == pytest.approx(flow_kg_s * 1010 * (found.outlet_c - 25), rel=0.01, abs=1e-9)


def test_laminar_friction_is_hagen_and_poiseuille_s():
    found = stream(0.01, 2, 0.005, 20, wall_c=20.01, fluid="water")
    assert found.pressure_drop_pa == pytest.approx(128 * 1.002e-3 * 2 * 0.005 / 998.2 / (math.pi * 0.01**4), rel=0.005)


@pytest.mark.parametrize("heating", [{"heat_flux_w_m2": 20_000}, {"wall_c": 130}])
@pytest.mark.parametrize("fluid", ["water", "water_glycol"])
def test_a_liquid_that_would_boil_is_refused(fluid, heating):
    with pytest.raises(InputError, match="boil"):
        stream(0.02, 10, 0.01, 20, fluid=fluid, **heating)


def test_a_turbulent_form_in_laminar_flow_and_the_transition_are_warned_of():
    assert "outside_correlation_range" in codes(stream(0.02, 2, 3e-4, wall_c=60, correlation="dittus_boelter"))
    assert "transitional_flow" in codes(stream(0.02, 2, 1e-3, wall_c=60))


@settings(max_examples=40)
@given(st.floats(0.01, 0.3), st.floats(20, 400), st.floats(2, 100))
def test_a_fin_s_surface_loses_what_its_base_takes_in(length_m, k, h):
    found = fin(pin(0.01), length_m, k, h)
    rises = np.array(found.profile.temperatures_c) - 20
    lost = h * math.pi * (0.01 * np.trapezoid(rises, found.profile.positions_m) + 0.005**2 * rises[-1])
    assert lost == pytest.approx(found.heat_w, rel=0.01)


def test_a_short_fin_taken_as_endless_has_no_efficiency_above_one():
    found = fin(length_m=0.02, tip="infinite")
    assert (found.efficiency, codes(found)) == (None, {"fin_too_short"})


def test_the_heat_is_greatest_at_the_critical_radius():
    wires = [lagged(0.002, (70, None), [(radius - 0.001, 0.15)], (20, 15)) for radius in (0.009, 0.01, 0.011)]
    assert wires[0].heat_w < wires[1].heat_w > wires[2].heat_w
    assert (wires[0].critical_radius_m, "below_critical_radius" in codes(wires[0])) == (pytest.approx(0.01), True)


def test_a_plate_with_no_tilt_is_vertical_and_a_cold_one_mirrors_a_hot_one():
    upright = {"shape": "inclined_plate", "height_m": 0.6, "width_m": 0.6, "tilt_deg": 0}
    assert convect(upright, 20, 60).h_w_m2k == pytest.approx(convect(plate(), 20, 60).h_w_m2k)
    flat = {"shape": "horizontal_plate", "length_m": 0.3, "width_m": 0.3}
    hot, cold = convect(flat | {"face": "up"}, 20, 60), convect(flat | {"face": "down"}, 60, 20)
    assert hot.h_w_m2k == pytest.approx(cold.h_w_m2k)
    assert hot.h_w_m2k > 1.5 * convect(flat | {"face": "down"}, 20, 60).h_w_m2k


def test_us_units_convert_the_page_and_survive_a_change_of_layers(client):
    query = "section.diameter_m=5&length_m=1000&conductivity_w_mk=398&h_w_m2k=100&base_c=100&ambient_c=25&tip=infinite"
    environment().cache.clear()
    page = client.get(f"/calculators/fin?{query}&units=us").text
    assert "28.3" in page  # 8.31 W
    assert "Btu/h" in page
    assert "Btu" not in client.get(f"/calculators/fin?{query}").text
    assert "units=us" in str(client.get("/calculators/wall?area_m2=1&action=add&units=us").url)


def test_a_gas_that_would_choke_is_refused():
    with pytest.raises(InputError, match="choke"):
        stream(flow_kg_s=1, wall_c=100)


def test_a_plate_tilted_until_it_is_level_keeps_about_a_level_plate_s_h():
    tilted = {"shape": "inclined_plate", "height_m": 0.5, "width_m": 0.5, "tilt_deg": 90}
    level = {"shape": "horizontal_plate", "length_m": 0.5, "width_m": 0.5, "face": "down"}
    assert convect(tilted, 20, 80).h_w_m2k == pytest.approx(convect(level, 20, 80).h_w_m2k, rel=0.2)
