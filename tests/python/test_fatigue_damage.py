"""Miner's sum at each place, against PyPI's `rainflow` on stresses that numpy makes."""

import re
import subprocess
import sys

import h5py
import numpy as np
import pytest
from numpy.testing import assert_allclose

import command_line
import cycles
import fieldwright
import gallery
import meshes
import outside
import pictures
from cycles import STRESSES
from servers import ROOT
from stores import cloud, memory

CUBIC = {"basquin": {"coefficient": 1e-9, "exponent": 3}}
EQUIVALENTS = {
    "signed_von_mises": cycles.signed_von_mises,
    "largest_principal": cycles.largest_principal,
}


def cubic(amplitudes, means):
    return 1e-9 * amplitudes**3


def stress(client, mesh, values, components=STRESSES, **options):
    return client.from_numpy(values, mesh=mesh, quantity="SIEF_R", components=components, **options)


def transient(client, fields, instants=None):
    pairs = zip(fields, instants or range(len(fields)), strict=True)
    steps = [{"field_name": "S", "field": field, "instants": [at]} for field, at in pairs]
    return client.assign_result("generic", assignments=steps)


def loads_of(fields, histories):
    return [{"source": one, "history": own} for one, own in zip(fields, histories, strict=True)]


def values_of(damage):
    return damage.to_numpy()["DOMA"]


@pytest.mark.parametrize("repeating", [False, True])
@pytest.mark.parametrize("equivalent", EQUIVALENTS)
def test_unit_loads_are_added_up_before_the_equivalent_is_taken(
    client, warned_of, equivalent, repeating
):
    random, mesh = np.random.default_rng(1), cloud(client, 300)
    units, nodes = random.normal(size=(3, 300, 6)), [0, 3, 254, 255, 256, 299]
    histories = [20 * random.normal(size=1100), random.normal(size=1100).cumsum(), [15.0]]
    damage = client.compute_damage(
        unit_loads=loads_of([stress(client, mesh, unit) for unit in units], histories),
        equivalent=equivalent,
        curve=CUBIC,
        mean_correction={"rule": "goodman", "strength": 900},
        repeating=repeating,
        factor=1.5,
        region={"nodes": nodes},
    ).to_numpy()
    tensors = np.einsum("lnc,lt->ntc", units[:, nodes], np.array(np.broadcast_arrays(*histories)))
    expected = [
        cycles.miner(signal, lambda size, mean: cubic(size / (1 - mean / 900), 0), repeating)
        for signal in 1.5 * EQUIVALENTS[equivalent](tensors)
    ]
    assert damage.ids.tolist() == nodes
    assert_allclose(damage["DOMA"], expected, rtol=1e-11)


@pytest.mark.parametrize("repeating", [False, True])
def test_ties_plateaus_and_every_short_length(client, repeating):
    random = np.random.default_rng(2)
    field = client.from_numpy({"S": [1.0, -2.0]}, mesh=cloud(client, 2))
    histories = [random.integers(-2, 3, size) for size in [*range(4, 70, 3), 512, 513, 2000]]
    histories += [np.arange(700) % 2, np.arange(700) * (-1) ** np.arange(700), np.arange(40)]
    for history in histories:
        loads = loads_of([field], [history.astype(float)])
        found = client.compute_damage(unit_loads=loads, curve=CUBIC, repeating=repeating)
        expected = cycles.miner(history, cubic, repeating)
        assert_allclose(values_of(found), [expected, 8 * expected], rtol=1e-12)


@pytest.mark.parametrize("repeating", [False, True])
def test_a_transient_is_read_in_the_order_of_time(client, warned_of, repeating):
    random, mesh = np.random.default_rng(3), cloud(client, 260)
    # Few fields serve many steps, which were not stored in the order of their instants.
    pool = 50 * random.normal(size=(12, 260, 6))
    fields = [stress(client, mesh, values) for values in pool]
    picks = random.integers(0, 12, 600)
    steps = [
        {"field_name": "S", "field": field, "instants": np.flatnonzero(picks == rank).tolist()}
        for rank, field in enumerate(fields)
    ]
    result = client.assign_result("generic", assignments=steps)
    assert [step.instant for step in result.steps()] != list(range(600))
    options = {"curve": CUBIC, "repeating": repeating}
    nodes = [0, 100, 255, 256, 259]
    for counted, signals in [
        ({"equivalent": "signed_von_mises"}, cycles.signed_von_mises(pool[:, nodes])[picks]),
        ({"components": "SIXY"}, pool[:, nodes, 3][picks]),
    ]:
        expected = [cycles.miner(signal, cubic, repeating) for signal in signals.T]
        found = values_of(result.damage(**options, **counted))
        assert_allclose(found[nodes], expected, rtol=1e-11)


def test_a_transient_may_be_larger_than_memory(start_server, tmp_path):
    budget, nodes, count = 128 << 20, 1 << 16, 400
    server = start_server("--data", tmp_path, "--memory", budget, "--log-level", "warn")
    client = server.connect()
    formula = client.create_formula("(X + 1) * (INST * INST % 17)", parameters=["X", "INST"])
    target = {"location": "nodes", "quantity": "TEMP_F", "mesh": cloud(client, nodes)}
    field = client.assign_field(target, assignments={"components": "TEMP", "functions": formula})
    steps = {"field_name": "TEMP", "field": field, "instants": list(range(count))}
    result = client.assign_result("thermal", assignments=steps, name="history")
    assert result.size_bytes > 1.5 * budget
    found = values_of(client.compute_damage(source=result, curve=CUBIC))
    first = cycles.miner(np.arange(count) ** 2 % 17, cubic)
    assert_allclose(found, first * np.arange(1, nodes + 1.0) ** 3, rtol=1e-12)
    assert memory(server, "VmHWM") < 1.25 * budget


def test_what_is_beyond_the_curve_is_told_with_its_place(client, warned_of):
    mesh = meshes.rectangle(client)
    on_points = {"model": meshes.model(client, mesh, "D_PLAN"), "location": "gauss_points"}
    values = np.zeros((2, 4, 4))
    values[..., 0] = [[100, 100, 5, 100], [300, 500, 100, 100]]
    field = stress(client, mesh, values, STRESSES[:4], **on_points)

    def damage(history, right, **options):
        rule = {"abscissa": "log", "ordinate": "log", "right": right}
        curve = client.create_function(
            "S", abscissas=[10, 200], ordinates=[8e6, 1e3], interpolation=rule
        )
        loads = loads_of([field], [history])
        options |= {"equivalent": "signed_von_mises", "curve": {"function": curve}}
        return client.compute_damage(unit_loads=loads, **options)

    expected = np.where(values[..., 0] < 10, 0, values[..., 0] ** 3 / 8e9)
    assert_allclose(values_of(damage([1, -1, 1], "linear")), expected.ravel(), rtol=1e-13)
    assert warned_of["ABOVE_CURVE"].startswith("cell M2, point 2: an amplitude of 5.000000e2")
    assert "cell M1, point 3" in warned_of["BELOW_CURVE"]
    with pytest.raises(fieldwright.FailedPreconditionError, match="cell M2, point 1: an amplitude"):
        damage([1, -1, 1], "excluded")
    with pytest.raises(fieldwright.FailedPreconditionError, match=r"M2, point 2: .* strength"):
        damage([1, 1.2], "linear", mean_correction={"rule": "gerber", "strength": 400})


def test_a_sign_that_does_not_follow_the_load_is_warned_of(client, warned_of):
    mesh = cloud(client, 2)

    def warnings(field, **counted):
        warned_of.clear()
        client.compute_damage(unit_loads=loads_of([field], [[1, -1]]), curve=CUBIC, **counted)
        return dict(warned_of)

    twisted, bent = (
        stress(client, mesh, [[100, 0, 0, 0, 0, 0], [0, 0, 0, shear, 0, 0]]) for shear in (80, 5)
    )
    for equivalent in EQUIVALENTS:
        assert warnings(twisted, equivalent=equivalent)["SIGN_IN_DOUBT"].startswith("node N2")
        assert not warnings(bent, equivalent=equivalent)
    assert not warnings(twisted, components="SIXY")
    assert "VMIS" in warnings(client.derive_field(bent, derived="von_mises"))["SIGN_IN_DOUBT"]


def test_a_place_without_the_stress_is_named_and_gets_no_value(client, warned_of):
    held = np.ma.masked_invalid([[np.nan, 7.0], [40.0, np.nan]])
    field = stress(client, cloud(client, 2), held, ["SIXX", "N"])
    loads = loads_of([field], [[1, -1]])
    damage = client.compute_damage(unit_loads=loads, components="SIXX", curve=CUBIC).to_numpy()
    assert damage.ids.tolist() == [1] and "N1" in warned_of["CELLS_IGNORED"]


def test_a_later_load_may_have_more_components(client):
    mesh = cloud(client, 1)
    fields = [
        stress(client, mesh, [[30, 0, 0, 0]], STRESSES[:4]),
        stress(client, mesh, [[0, 0, 0, 0, 0, 40]]),
    ]
    loads = loads_of(fields, [[0, 1], [0, 1]])
    found = client.compute_damage(unit_loads=loads, equivalent="signed_von_mises", curve=CUBIC)
    assert_allclose(values_of(found), cubic(np.sqrt(30**2 + 3 * 40**2) / 2, 0) / 2, rtol=1e-13)


def test_refusals(client):
    mesh, ones = cloud(client, 2), np.ones((2, 6))
    whole, part = stress(client, mesh, ones), stress(client, mesh, ones[:1], ids=[1])
    elsewhere = stress(client, cloud(client, 2), ones)
    strain = client.from_numpy(
        ones, mesh=mesh, quantity="EPSI_R", components=[f"EP{n[2:]}" for n in STRESSES]
    )
    equivalents = client.derive_field(whole, derived="equivalents")
    early, late = (
        client.create_function("INST", abscissas=[0, end], ordinates=[0, 1]) for end in (1, 2)
    )
    tensor, swing = {"equivalent": "largest_principal"}, [0, 1]

    def two(second, histories=(swing, swing)):
        return tensor | {"unit_loads": loads_of([whole, second], histories)}

    wrong = {
        "unit load 2 has 2 values, and another has 3": two(whole, [[0, 1, 0], swing]),
        "unit load 2 is a function of other instants": two(whole, [early, late]),
        "history of two values": two(whole, [[1], [2]]),
        "unit load 2: nodes N1 have a value in only one": two(part),
        "another mesh": two(elsewhere),
        "are a strain": two(strain),
        "not finite": two(whole, [[0, 1e308], [0, 1e308]]),
        "say what to count": {"unit_loads": loads_of([whole], [swing])},
        "not the sum of theirs": {
            "unit_loads": loads_of([equivalents] * 2, [swing] * 2),
            "components": "VMIS_SG",
        },
        r"instant 1\): nodes N1": tensor | {"source": transient(client, [whole, part])},
        "at least two steps": tensor | {"source": transient(client, [whole])},
        "one field is no history": tensor | {"source": whole},
        "either a transient": tensor,
    }
    for words, request in wrong.items():
        with pytest.raises(fieldwright.Error, match=words):
            client.compute_damage(curve=CUBIC, **request)


PIPELINE = """
steps:
  - name: tests
    import_table: {file: curve.csv}
  - name: record
    import_table: {file: loads.csv}
  - name: lives
    table_to_function:
      table: tests
      abscissa: STRESS
      ordinate: CYCLES
      interpolation: {abscissa: log, ordinate: log}
  - name: counted
    count_cycles:
      signal: {source: record, column: LOAD}
      curve: {function: lives}
  - export_table: {table: counted, file_name: cycles.csv}
"""


def test_a_pipeline_takes_its_curve_and_its_signal_from_tables(tmp_path):
    (tmp_path / "curve.csv").write_text("CYCLES,STRESS\n1e3,1000\n1e9,10\n")
    (tmp_path / "loads.csv").write_text("LOAD\n0\n100\n-100\n0\n")
    (tmp_path / "pipeline.yaml").write_text(PIPELINE)
    done = command_line.run("run", tmp_path / "pipeline.yaml")
    assert (done.returncode, done.stderr) == (0, "")
    found = np.genfromtxt(tmp_path / "cycles.csv", delimiter=",", names=True)
    assert_allclose(found["DAMAGE"], np.array([50, 100, 50]) ** 3 / 2e12, rtol=1e-13)


def test_the_shaft_example(tmp_path):
    outside.module("pyvista")
    folder = ROOT / "examples/shaft"
    script = (folder / "life.py").read_text()
    assert len(script.splitlines()) < 25 and "numpy" not in script
    command = [sys.executable, folder / "life.py"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert (done.returncode, pictures.complaints(done.stderr)) == (0, [])
    hours, node = re.fullmatch(r"(\S+) hours, at node N(\d+)\n", done.stdout).groups()

    record = np.genfromtxt(folder / "loads.csv", delimiter=",", names=True)
    names = record.dtype.names[1:]
    with h5py.File(folder / "shaft.rmed") as file:
        steps = [next(iter(file["CHA"][name].values()))["NOE"] for name in names]
        units = np.array([next(iter(step.values()))["CO"][:].reshape(6, -1).T for step in steps])
    # Handbooks give this fillet a factor of about 1.65 in bending.
    assert units[0, :, 2].max() / (32e3 / np.pi / 30**3) == pytest.approx(1.65, rel=0.1)

    def damage(amplitudes, means):
        corrected = amplitudes / (1 - np.maximum(means, 0) / 600)
        slopes = np.where(
            corrected < 160, np.log(100) / np.log(1.6), np.log(1e3) / np.log(500 / 160)
        )
        return (corrected / 160) ** slopes / 1e6

    suspects = np.argsort(np.hypot(*cycles.signed_von_mises(units[:2])))[-40:]
    tensors = np.einsum("lnc,lt->ntc", units[:, suspects], [record[name] for name in names])
    sums = [cycles.miner(signal, damage, True) for signal in cycles.signed_von_mises(tensors)]
    assert int(node) == suspects[np.argmax(sums)] + 1
    assert float(hours) == pytest.approx(10 / max(sums) / 3600, abs=0.005)
    assert gallery.states("Fatigue life", float(hours))
