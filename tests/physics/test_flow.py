import numpy as np
import pytest
from scipy.integrate import simpson

from app.errors import InputError
from app.physics.flow import cavity, settling
from app.physics.flow.cavity import CavityCase, solve_cavity
from app.physics.flow.plate import PlateCase, layer_scales, solve_plate
from tests.support.cases import convect, plate


def solved(rayleigh, aspect_ratio=1, fineness=1):
    return solve_cavity(CavityCase(rayleigh=rayleigh, aspect_ratio=aspect_ratio), fineness)


@pytest.mark.parametrize("prandtl", np.geomspace(0.01, 1000, 16).tolist())
def test_the_plate_conserves_energy_and_follows_le_fevres_fit_at_any_prandtl_number(prandtl):
    flow = solve_plate(PlateCase(prandtl=prandtl))
    carried = 3 * prandtl * simpson(np.multiply(flow.velocity, flow.temperature), x=flow.eta)
    fit = 0.75 * prandtl**0.5 / (0.609 + 1.221 * prandtl**0.5 + 1.238 * prandtl) ** 0.25
    assert flow.wall_heat_gradient == pytest.approx(carried, rel=1e-3)
    assert flow.wall_heat_gradient == pytest.approx(fit, rel=3e-3)


def test_the_layers_scales_agree_with_the_calculator():
    scales = layer_scales(20, 50)
    at_transition = convect(plate(scales.transition_m[-1]), 20, 70)
    metre = convect(plate(1), 20, 70)
    assert at_transition.rayleigh == pytest.approx(1e9, rel=1e-3)
    assert scales.eta_per_m[-1] == pytest.approx((metre.grashof / 4) ** 0.25, rel=1e-4)
    assert scales.speed_m_s[-1] == pytest.approx(2 * (9.80665 * 50 / 318.15) ** 0.5, rel=1e-4)


def test_with_no_buoyancy_a_cavity_only_conducts():
    flow = solved(0, 5)
    assert (flow.nusselt, flow.v_max, flow.cells) == (1, 0, 0)
    assert flow.temperature[7] == pytest.approx(1 - np.array(flow.x), abs=1e-3)


def test_a_narrow_tall_gap_has_the_exact_flow_of_an_endless_slot():
    flow = solved(2000, 80)
    assert (flow.v_max, flow.cells) == (pytest.approx(2000 / (72 * 3**0.5), rel=1e-4), 1)


def test_secondary_cells_appear_near_the_known_onset():
    """An endless slot of air turns unstable at Gr ≈ 8040, or Ra ≈ 5700, with cells 2.24 widths apart."""
    assert solved(5200, 40).cells == 1
    assert 12 <= solved(7000, 40).cells <= 40 / 2.24


def test_the_hardest_window_gap_is_solved_and_independent_of_the_grid():
    flow = solved(2e4, 40)
    assert flow.nusselt == pytest.approx(solved(2e4, 40, 1.3).nusselt, rel=1e-3)
    assert 0.85 < flow.nusselt / flow.iso_nusselt < 1
    assert [warning.code for warning in flow.warnings] == ["secondary_cells"]
    assert (np.min(flow.temperature), np.max(flow.temperature)) == (0, 1)


@pytest.mark.parametrize("aspect", [1, 3, 8, 12, 20])
def test_the_stated_limit_is_solved_and_beyond_it_is_refused(aspect):
    largest = cavity.largest_rayleigh(aspect)
    assert solved(largest, aspect).nusselt > 2
    with pytest.raises(InputError, match="covers Ra up to"):
        solved(1.01 * largest, aspect)


def test_an_unresolved_or_unconverged_flow_is_never_returned(monkeypatch):
    with pytest.raises(InputError, match=r"resolve|No steady"):
        solved(1e6, fineness=0.45)
    monkeypatch.setattr(settling, "_MOST_STEPS", 5)
    with pytest.raises(InputError, match="No steady flow"):
        solved(1e4, 20)
