"""Numberings and sparse matrices into streams."""

from __future__ import annotations

from typing import Any

import numpy as np

from ._handle import Handle
from ._handles import TypedRpcs
from ._numbers import positions, whole
from ._upload import Body
from .errors import InvalidArgumentError

NO_NODE = 2**32 - 1


def numbering(client: TypedRpcs, mesh: Any, nodes: Any, components: Any, output: Any) -> Handle:
    nodes = whole(nodes, "the nodes", "iu").astype(np.int64)
    nodes = positions(np.where(nodes == -1, NO_NODE, nodes), "the nodes")
    names, codes = np.unique(np.asarray(components, str), return_inverse=True)
    if nodes.ndim != 1 or nodes.shape != codes.shape:
        raise InvalidArgumentError("give one node and one component for each equation")
    body = Body("UploadNumberingRequest")
    body.add(nodes, "<u4")
    body.add(codes, "<u4")
    count = len(nodes)
    return client.upload_numbering(
        mesh, names=names.tolist(), equation_count=count, rest=body, **output
    )


def matrix(client: TypedRpcs, given: Any, numbering: Any, fields: Any) -> Handle:
    given = given.tocoo() if hasattr(given, "tocoo") else whole(given, "the matrix")
    if len(given.shape) != 2 or given.shape[0] != given.shape[1]:
        raise InvalidArgumentError(f"the matrix must be square, not of the shape {given.shape}")
    if isinstance(given, np.ndarray):
        rows, columns = np.nonzero(given)
        values = given[rows, columns]
    else:
        rows, columns, values = given.row, given.col, whole(given.data, "the matrix")
    body = Body("UploadMatrixRequest")
    for items, dtype in ((rows, "<u4"), (columns, "<u4"), (values, "<f8")):
        body.add(items, dtype)
    size, count = given.shape[0], len(values)
    return client.upload_matrix(numbering, size=size, entry_count=count, rest=body, **fields)
