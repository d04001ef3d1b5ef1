"""Valid requests to start from: those of the invariance cases, and some for the other RPCs."""

import contextlib
import importlib
import pkgutil
import tempfile
import threading
from pathlib import Path

import pytest

import every_kind
import invariance
import meshes
from fieldwright._connection import Connection
from invariance.cases import CASES
from invariance.scene import Scene, Variant


@contextlib.contextmanager
def shown_to(explore):
    """Shows each request of this thread to `explore` before it is sent, but not its own."""
    thread, busy = threading.current_thread(), threading.Lock()

    def show(rpc, *requests):
        if threading.current_thread() is thread and not busy.locked():
            with busy:
                explore(rpc.path.rpartition("/")[2], requests[0], requests[1:])

    def of_one_message(call):
        def shown(connection, rpc, request, *more, **options):
            show(rpc, request)
            return call(connection, rpc, request, *more, **options)

        return shown

    def of_a_stream(call):
        def shown(connection, rpc, requests, *more, **options):
            listed = list(requests())
            show(rpc, *listed)
            return call(connection, rpc, lambda: listed, *more, **options)

        return shown

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Connection, "ask", of_one_message(Connection.ask))
        patch.setattr(Connection, "receive", of_one_message(Connection.receive))
        patch.setattr(Connection, "send", of_a_stream(Connection.send))
        yield


def run_cases(client, seed, copies):
    for module in pkgutil.iter_modules(invariance.__path__):
        importlib.import_module(f"invariance.{module.name}")
    scene = Scene(client, Variant(copies=copies), seed)
    for case in CASES:
        for _ in case(client, scene):
            pass


def run_the_rest(client):
    every_kind.build_solid(client)
    every_kind.build_rest(client)
    every_kind.read(client)
    for run in (_meshes, _functions, _tables, _files):
        run(client)


def _meshes(client):
    mesh = meshes.box(client, 12, 12, 12)
    cells = [{"cell_type": "SEG2", "nodes": [0, 1]}]
    client.create_mesh([0, 0, 1, 0], dimension=2, cells=cells)
    mesh.to_numpy()
    client.define_groups(mesh, cell_groups={"name": "G", "region": {"all": True}})
    client.define_groups(mesh, node_groups={"name": "G", "of_cells": {"cell_group": "LEFT"}})
    client.add_point_cells(mesh, additions={"region": {"all": True}, "group": "G"})
    client.duplicate_cells(mesh, additions={"region": {"all": True}, "group": "G"})
    quadratic = client.change_cell_order(meshes.rectangle(client), change="quadratic")
    client.add_inner_nodes(quadratic, additions={"region": {"all": True}, "cell_type": "QUAD9"})
    client.numbering_from_numpy(mesh, [0, 0], ["DX", "DY"])


def _functions(client):
    client.create_constant(1.0)
    times = client.create_list([0], intervals={"until": 1, "step": 0.25})
    client.create_list([0], intervals={"until": 1, "count": 4})
    client.create_formula("a[int(X)]", parameters=["X"], lists={"a": times})
    curve = client.create_function("X", abscissas=times, ordinates=times)
    client.create_function_family("Y", members={"value": 0, "function": curve})
    formula = client.create_formula("X * Y", parameters=["X", "Y"])
    first, second = {"parameter": "X", "values": times}, {"parameter": "Y", "values": times}
    client.tabulate_function(formula, first=first, second=second)
    client.call_function(formula, arguments={"X": [1.0], "Y": [2.0]})
    client.combine_functions([curve, curve])
    client.transform_function(curve, integral_from=0)
    client.summarize_function(curve)
    client.count_cycles([-2, 1, -3, 5])


def _tables(client):
    table = client.create_table([{"name": "X", "reals": [1, 2]}, {"name": "Y", "reals": [3, 4]}])
    client.filter_table(table, sort_by="X", conditions={"column": "X", "number": 1})
    formula = client.create_formula("X * Y", parameters=["X", "Y"])
    client.add_column(table, column="Z", function=formula, arguments=["X", "Y"])
    client.join_tables(table, other=table, keys="X")
    client.summarize_column(table, column="X")
    client.table_to_function(table, abscissa="X", ordinate="Y", parameter="X")


def _files(client):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "table.csv")
        client.get("table").export(path)
        client.import_table(path)
    points = {"data": b"x,y,T\n0,0,1\n", "name": "points.csv"}
    client.import_points(points, coordinates=["x", "y"], columns=["T"])
    client.inspect_file({"upload": "file"})
    client.reach_file({"path": "/no/such/plate.med", "stamp": {"size": 1}})
    client.join_files("both.mail", parts=[{"upload": "file"}])
    client.import_numbering({"data": b"P1 DX\n", "name": "dofs.txt"}, mesh="mesh")


def run_the_store(client):
    """Some of these are undone by their first sending, so they come last."""
    client.create_workspace(allow_existing=True)
    times = client.create_list([0], name="times")
    client.get_workspace()
    client.list_workspaces()
    client.update_workspace(versions_kept=5)
    client.restore_version(times)
    next(client.watch())
    client.delete_concepts("times", allow_missing=True)
    client.delete_workspace(force=True, allow_missing=True)
