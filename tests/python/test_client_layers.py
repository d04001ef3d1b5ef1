"""The client's modules form layers. Imports in functions and for type checkers count too."""

import ast
import graphlib

import pytest

from servers import ROOT

PACKAGE = ROOT / "python/fieldwright"
ARRAY_LIBRARIES = {"numpy", "pandas", "pyvista", "vtkmodules", "fieldwright._extras"}
# It makes every call, and a handle that has no arrays.
TOP_OF_THE_CORE = "fieldwright._stored"


def name_of(path):
    return ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts)


MODULES = {
    name_of(path): path for path in [*PACKAGE.glob("*.py"), *PACKAGE.glob("_generated/*.py")]
}


def imports_of(module, source):
    """The client's modules by their whole names, and others by their library's."""
    names = set()
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            names |= {alias.name for alias in node.names}
        elif isinstance(node, ast.ImportFrom):
            above = module.split(".")[: -node.level] if node.level else []
            origin = ".".join([*above, node.module] if node.module else above)
            members = (f"{origin}.{alias.name}" for alias in node.names)
            names |= {member if member in MODULES else origin for member in members}
    found = {name if name in MODULES else name.partition(".")[0] for name in names}
    return {"fieldwright.__init__" if name == "fieldwright" else name for name in found}


@pytest.fixture(scope="module")
def graph():
    return {module: imports_of(module, path.read_bytes()) for module, path in MODULES.items()}


def below(graph, module):
    found = {module}
    for imported in graph.get(module, ()):
        found |= below(graph, imported)
    return found


def test_every_way_to_import_is_seen():
    source = """if True:
        import numpy.typing
        from .. import Client
        if TYPE_CHECKING:
            from .._handle import Handle
        def late():
            from .. import _frames
    """
    ours = {f"fieldwright.{name}" for name in ("__init__", "_handle", "_frames")}
    assert imports_of("fieldwright._generated.methods", source) == {"numpy", *ours}


def test_no_import_goes_round_in_a_circle(graph):
    order = list(graphlib.TopologicalSorter(graph).static_order())
    assert order.index("fieldwright._caller") < order.index("fieldwright._client")


def test_the_calling_core_knows_no_array_library(graph):
    core = below(graph, TOP_OF_THE_CORE)
    assert {"fieldwright._caller", "fieldwright._connection", "fieldwright._encode"} <= core
    assert not core & ARRAY_LIBRARIES
