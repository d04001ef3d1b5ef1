"""Pieces as PyVista's data: cut open and moved."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from ._extras import require
from ._pieces import Piece
from .arrays import Array

pyvista = require("pyvista")

from . import _vtk  # noqa: E402

VALUES, MOVES = "values", "displacement"
SHARP_DEGREES = 50


def shape(piece: Piece, scale: float, exact: bool) -> Any:
    """With `exact`, each value fills the part of a cell that is nearest to it, and none blend."""
    if piece.values is not None and (piece.per == "corner" or exact and piece.per == "vertex"):
        data = _by_corner(piece, piece.values, exact)
    else:
        data = pyvista.wrap(_vtk.poly_data(piece.surface))
        if piece.values is not None:
            (data.cell_data if piece.per == "cell" else data.point_data)[VALUES] = piece.values
        if piece.moves is not None:
            data.point_data[MOVES] = piece.moves
    if piece.plane:
        data = data.clip(normal=piece.plane.normal, origin=piece.plane.origin)
    return _moved(data, scale)


def outline(piece: Piece, scale: float) -> Any:
    """The borders and the sharp edges of faces, or the axes of beams."""
    data = shape(replace(piece, values=None), 0.0, False)
    if piece.kind == "faces" and data.n_cells:
        data = data.extract_feature_edges(SHARP_DEGREES, manifold_edges=False)
    return _moved(data, scale)


def _moved(data: Any, scale: float) -> Any:
    if MOVES not in data.point_data or not scale or not data.n_points:
        return data
    return pyvista.wrap(_vtk.warped(data, data.point_data[MOVES], scale))


def _by_corner(piece: Piece, values: Array, exact: bool) -> Any:
    """Cells that share no point, so that values can jump between them."""
    rows = piece.rows
    corners = values if piece.per == "corner" else values[rows]
    positions = piece.surface.positions[rows]

    def spread(by_corner: Array) -> Array:
        return (_parts(by_corner, positions) if exact else by_corner).reshape(-1, 3)

    points = spread(positions)
    width = 4 if exact and piece.kind == "faces" else rows.shape[1]
    cells = pyvista.CellArray.from_regular_cells(np.arange(len(points)).reshape(-1, width))
    data = pyvista.PolyData(points, **{"faces" if piece.kind == "faces" else "lines": cells})
    (data.cell_data if exact else data.point_data)[VALUES] = corners.ravel()
    if piece.moves is not None:
        data.point_data[MOVES] = spread(piece.moves[rows])
    return data


def _parts(own: Array, positions: Array) -> Array:
    """From [cell][corner][axis], the vertices of the part of the cell around each corner."""
    after, before = ((own + np.roll(own, shift, axis=1)) / 2 for shift in (-1, 1))
    if own.shape[1] == 2:
        return np.stack([own, after], axis=2)
    # The parts meet at the circle's centre, if that is within, so a rectangle falls into quarters.
    sides = np.roll(positions, 1, axis=1).astype(float) - np.roll(positions, -1, axis=1)
    squares = (sides**2).sum(axis=2, keepdims=True)
    weights = (squares * (squares.sum(axis=1, keepdims=True) - 2 * squares)).clip(min=1e-300)
    centre = (own * (weights / weights.sum(axis=1, keepdims=True))).sum(axis=1, keepdims=True)
    return np.stack([own, after, np.broadcast_to(centre, own.shape), before], axis=2)


def values_of(data: Any) -> Array:
    held = VALUES in data.point_data or VALUES in data.cell_data
    return np.asarray(data[VALUES]) if held else np.empty(0)


def places_of(data: Any) -> Array:
    """Where each value is drawn."""
    return np.asarray(data.points if VALUES in data.point_data else data.cell_centers().points)
