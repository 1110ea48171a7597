"""The tube whose air is solved."""

from statistics import fmean

import numpy as np
import pytest

from app.physics.flow.cylinder import CylinderCase, solve_cylinder
from tests.support import real_tube
from tests.support.cases import convect, tube
from tests.support.rigs import WEEK_S, run, switched_on

TUBE = "vertical-cylinder"


def flow(grashof, slenderness, prandtl=0.72, refine=1, **more):
    return solve_cylinder(CylinderCase(grashof=grashof, prandtl=prandtl, slenderness=slenderness, **more), refine)


def test_a_stout_cylinder_is_ostrach_s_plate():
    assert flow(1e8, 1e-3).nusselt == pytest.approx(4 / 3 * 0.5046 * (1e8 / 4) ** 0.25, rel=1e-3)


@pytest.mark.parametrize(("grashof", "slenderness"), [(7e8, 13), (1e7, 10), (1e6, 20)])
def test_curvature_adds_what_popiel_found_and_a_finer_march_changes_nothing(grashof, slenderness):
    gain = flow(grashof, slenderness).nusselt / flow(grashof, 1e-3).nusselt
    assert gain == pytest.approx(1 + 0.292 * (32**0.5 * slenderness / grashof**0.25) ** 0.909, rel=0.025)
    assert flow(grashof, slenderness, refine=2).nusselt == pytest.approx(flow(grashof, slenderness).nusselt, rel=2e-3)


def test_a_wall_that_warms_as_the_fifth_root_of_height_gives_out_an_even_flux():
    """Sparrow and Gregg (1956)."""
    found = flow(1e8, 1e-3, wall=[(place + 0.5) ** 0.2 for place in range(32)])
    flux = [nusselt * x**0.2 for x, nusselt in zip(found.heights, found.local_nusselt, strict=True) if x > 0.1]
    assert np.ptp(flux) < 0.08 * fmean(flux)


@pytest.mark.parametrize("material", ["copper", "stainless_steel"])
def test_the_rig_loses_the_heat_of_the_layer_that_is_drawn(material):
    early, late = run(TUBE, switched_on(TUBE), [WEEK_S, WEEK_S + 1000], edition=2, material=material).samples
    book = convect(tube(), 24, fmean(late.thermocouples_c))
    layer = flow(book.grashof, 0.5 / 0.038, 0.705, wall=[(wall - 24) / 50 for wall in late.thermocouples_c])
    convected_w = (late.energy_j.convected - early.energy_j.convected) / 1000
    assert convected_w == pytest.approx(book.convection_w * layer.nusselt / book.nusselt, rel=0.03)


def test_it_follows_a_real_tube_as_it_cools():
    emissivity, ours = real_tube.fitted(2)
    assert 0.2 < emissivity < 0.7  # dull copper
    assert ours == pytest.approx([measured for _, measured in real_tube.COOLING], abs=3)
