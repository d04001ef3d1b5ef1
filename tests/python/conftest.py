import itertools
import os

import pytest

import fieldwright
from calculix import ccx  # noqa: F401
from pipelines import pipeline  # noqa: F401
from servers import BINARY, ROOT, Server

_workspaces = itertools.count()

# Programs that tests start use this build and this package, and never a server of the user's.
os.environ["FIELDWRIGHT_BINARY"] = BINARY
os.environ["PYTHONPATH"] = os.pathsep.join(
    filter(None, [str(ROOT / "python"), os.environ.get("PYTHONPATH")])
)
for name in ("SERVER", "WORKSPACE", "TOKEN", "DATA", "LISTEN"):
    os.environ.pop(f"FIELDWRIGHT_{name}", None)


# Few tests that take long. They start first, so that no worker is left alone with one at the end.
SLOW_FILES = {"request_generator", "gui_programs", "temporal", "install", "store_replicas"}
SLOW_FILES |= {"store_bucket", "store_damage", "store_memory", "studies", "catalogue", "deploy"}


def pytest_collection_modifyitems(items):
    items.sort(key=lambda item: item.path.stem.removeprefix("test_") not in SLOW_FILES)


@pytest.fixture(scope="session")
def server():
    """One server for all tests that need no flag."""
    shared = Server()
    yield shared
    shared.stop()


@pytest.fixture
def client(server):
    """A client of that server, on a fresh workspace."""
    with fieldwright.connect(server.address, workspace=f"test-{next(_workspaces)}") as fresh:
        yield fresh
        fresh.delete_workspace(force=True, allow_missing=True)


@pytest.fixture
def start_server():
    """Starts servers with more flags: `start_server("--data", tmp_path).connect()`."""
    started = []

    def start(*flags, env=None):
        started.append(Server(*flags, env=env))
        return started[-1]

    yield start
    for each in started:
        each.stop()


@pytest.fixture
def warned(client):
    """The warnings that the client gets, in order."""
    found = []
    client.on_warning = found.append
    return found


@pytest.fixture
def warned_of(client):
    """The last message of each warning that the client gets, by its code."""
    found = {}
    client.on_warning = lambda warning: found.update({warning.code: warning.message})
    return found
