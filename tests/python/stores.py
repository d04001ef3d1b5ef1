"""What the tests of the store share."""

import itertools
import re
import urllib.request
from pathlib import Path

import numpy as np

import fieldwright

_numbers = itertools.count()


def fresh_name():
    return f"store-{next(_numbers)}"


def put(client, name, value, **output):
    """The smallest concept there is."""
    return client.create_list(value, name=name, **output)


def value(client, concept):
    [only] = client.read_list(concept)
    return only.values[0]


def names(client):
    return [handle.name for handle in client.concepts()]


def versions(client, name):
    return [kept.handle.version for kept in client.list_versions(name, page_size=1000).versions]


def cloud(client, count, **output):
    """A mesh of many nodes and one cell, to carry large nodal fields."""
    nodes = np.zeros((count, 3))
    nodes[:, 0] = np.arange(count)
    return client.mesh_from_numpy(nodes, {"POI1": [[0]]}, **output)


def noise(seed, count):
    return np.random.default_rng(seed).standard_normal(count)


def upload(client, mesh, values, **output):
    return client.from_numpy({"TEMP": values}, mesh=mesh, quantity="TEMP_R", **output)


def download(client, name):
    return client.get(name).to_numpy()["TEMP"]


def accumulate(client, total, increment, request_id):
    """`total += increment`, sent again for as long as another request comes first."""
    while True:
        try:
            terms = [{"field": total}, {"field": increment}]
            return client.combine_fields(terms, name=total, request_id=request_id)
        except fieldwright.AbortedError:
            continue


def objects(folder):
    """The size of each node and column in a data folder."""
    sizes = {}
    for path in Path(folder).glob("objects/*/*"):
        try:
            sizes[path] = path.stat().st_size
        except FileNotFoundError:
            continue
    return sizes


def memory(server, key):
    """`VmRSS`, or its peak `VmHWM`, in bytes."""
    status = Path(f"/proc/{server.process.pid}/status").read_text()
    return 1024 * int(re.search(rf"{key}:\s+(\d+)", status)[1])


class Metrics:
    """Those of a server that was started with `FLAGS`."""

    FLAGS = ("--metrics-listen", "127.0.0.1:0")

    def __init__(self, server):
        self._address = server.process.stdout.readline().removeprefix("metrics on ").strip()

    def __getitem__(self, name):
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        with direct.open(f"http://{self._address}/metrics") as page:
            text = page.read().decode()
        return int(re.search(rf"^fieldwright_{name}(?:_total)? (\d+)", text, re.MULTILINE)[1])
