"""The samples in the package are small, and hold the numbers that their loads must give."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import fieldwright
from fieldwright import sample

PRESSURES = np.array([40, 100, 60])


def test_they_are_under_a_megabyte_in_all():
    assert sum(path.stat().st_size for path in sample("cylinder.frd").parent.iterdir()) < 1e6


def test_an_unknown_name_is_refused_with_the_known_ones():
    with pytest.raises(fieldwright.NotFoundError, match="bracket.rmed, cylinder.frd, cylinder.inp"):
        sample("../__init__.py")


def test_the_cylinder_has_lames_solution(client):
    mesh = client.import_mesh(sample("cylinder.inp"))
    result = client.import_result(sample("cylinder.frd"), mesh=mesh)
    bore = (100, 0, 0)
    assert_allclose(result.history(bore, "STRESS")["SYY"], PRESSURES * 5 / 3, rtol=2e-3)
    widening = PRESSURES * 100 / 210e3 * (5 / 3 + 0.3)
    assert_allclose(result.history(bore, "DISP")["D1"], widening, rtol=1e-3)
    held = result.resultant("FORC", regions={"node_groups": "SYM_Y"})
    assert_allclose(held["FORCE_Y"], -PRESSURES * 100 * 50, rtol=1e-4)


def test_the_brackets_stress_balances_its_loads(client):
    result = client.import_result(sample("bracket.rmed"))
    forces = client.compute_nodal_forces(result, field_name="SIEF_ELGA")
    held = forces.resultant(regions={"node_groups": "CLAMP"})
    # The cells round the hole have not quite its area.
    expected = [[0, 500], [0, 1000], [-1000, 0]]
    assert_allclose(held[["FORCE_Y", "FORCE_Z"]], expected, rtol=5e-3, atol=1e-6)
