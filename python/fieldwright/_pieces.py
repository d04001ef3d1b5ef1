"""The faces, beams and edges of a picture, with the values that the server gives for them."""

from __future__ import annotations

import functools
from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np

from . import _download, messages
from ._encode import encode
from ._groups import encode_on_mesh
from ._inputs import Inputs
from ._readings import Reading
from ._stored import Stored
from ._surface import Surface, download
from .arrays import Array, MeshArrays
from .errors import (
    FailedPreconditionError,
    FieldwrightWarning,
    InvalidArgumentError,
    PermissionDeniedError,
)

SOLIDS = ("TETRA", "PENTA", "PYRAM", "HEXA")
NO_TRIANGLES = np.empty((0, 3), np.uint32)
NO_SEGMENTS = np.empty((0, 2), np.uint32)


@dataclass(frozen=True)
class Plane:
    origin: tuple[float, ...]
    normal: tuple[float, ...]


@dataclass(frozen=True)
class Piece:
    """Triangles or segments, but not both.

    Attributes:
        values: One for each vertex, for each triangle or segment, or for each of their corners.
        moves: The displacement of each vertex.
        plane: What lies ahead of it is cut away.
    """

    kind: Literal["faces", "beams", "edges"]
    surface: Surface
    plane: Plane | None = None
    values: Array | None = None
    per: Literal["vertex", "cell", "corner"] = "vertex"
    moves: Array | None = None

    @property
    def rows(self) -> Array:
        return self.surface.triangles if self.kind == "faces" else self.surface.segments


def plane_of(cut: Any, mesh: messages.MeshDescription) -> Plane:
    """`cut` is an axis, a normal, or a dict of `normal` and `origin`."""
    given = dict(cut) if hasattr(cut, "keys") else {"normal": cut}
    normal, origin = given.pop("normal", None), given.pop("origin", None)
    if isinstance(normal, str) and normal.removeprefix("-") in ("x", "y", "z"):
        sign = -1.0 if normal.startswith("-") else 1.0
        normal = [sign * (axis == normal[-1]) for axis in "xyz"]
    if given or normal is None or isinstance(normal, str | bool):
        forms = 'an axis such as "x" or "-z", a normal, or {"normal": ..., "origin": ...}'
        raise InvalidArgumentError(f"a cut is {forms}, not {cut!r}")
    if origin is None:
        origin = np.mean([xyz(mesh.lowest), xyz(mesh.highest)], axis=0)
    asked = encode_on_mesh("CutByPlaneRequest", {"origin": origin, "normal": normal}, lambda: mesh)
    plane = Plane(xyz(asked.origin), xyz(asked.normal))
    if not np.isfinite([plane.origin, plane.normal]).all() or not any(plane.normal):
        raise InvalidArgumentError(f"a cut needs finite numbers and a normal other than 0: {cut!r}")
    return plane


def xyz(point: messages.Xyz) -> tuple[float, ...]:
    return point.x, point.y, point.z


def borders(triangles: Array, owners: Array) -> Array:
    """The sides of triangles that no other triangle of the same owner has, each once."""
    sides = np.sort(triangles[:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2), axis=1).astype(np.uint64)
    keys, owners = sides[:, 0] << np.uint64(32) | sides[:, 1], np.repeat(owners, 3)
    order = np.lexsort((keys, owners))
    keys, owners = keys[order], owners[order]
    twin = (keys[1:] == keys[:-1]) & (owners[1:] == owners[:-1])
    lone = np.unique(keys[~(np.append(twin, False) | np.insert(twin, 0, False))])
    return np.column_stack([lone >> np.uint64(32), lone & np.uint64(2**32 - 1)]).astype(np.uint32)


def _faces(surface: Surface) -> Surface:
    return replace(surface, segments=NO_SEGMENTS, cells=surface.cells[: len(surface.triangles)])


def _edges(surface: Surface, owners: Array) -> Surface:
    segments = borders(surface.triangles, owners[: len(surface.triangles)])
    cells = np.zeros(len(segments), np.uint32)
    return replace(surface, triangles=NO_TRIANGLES, segments=segments, cells=cells)


def vectors(moves: Reading, surface: Surface) -> Array:
    """The displacement of each vertex; NaN where there is none."""
    held = [name for name in moves.components if name]
    found = surface.values(
        moves.source, moves.at.get("field_name"), components=held, **_step(moves)
    )
    zeros = np.zeros(len(surface.nodes), np.float32)
    return np.column_stack([found[name] if name else zeros for name in moves.components])


def vectors_of_nodes(moves: Reading, count: int) -> Array:
    """Likewise for all the nodes of the mesh."""
    fields = {"source": moves.source, "components": [name for name in moves.components if name]}
    arrays, found = _download.field(moves.source._rpcs, fields | moves.at), np.zeros((count, 3))
    for axis, name in enumerate(moves.components):
        if name:
            found[:, axis] = np.nan
            found[arrays.ids, axis] = arrays[name]
    return found


def _step(reading: Reading) -> dict[str, Any]:
    return dict(reading.at.get("step", {}))


class Body:
    """What is drawn of a mesh. Its geometry is downloaded once, and serves for every frame."""

    def __init__(self, source: Stored, region: Any, cut: Any, edges: bool, beams: bool | None):
        self._source, self._region, self._with_edges, self._beams = source, region, edges, beams
        self._rpcs = source._rpcs
        self._skin = download(source, region)
        self._mesh = source._describe_mesh()
        self.plane = None if cut is None else plane_of(cut, self._mesh)
        self._has_solids = any(name.startswith(SOLIDS) for name in self._mesh.cell_counts)
        self._warned = False
        self._lines: Surface | None = None
        if not len(self._skin.positions):
            raise FailedPreconditionError("there is nothing to draw: no solids, faces or lines")

    def pieces(self, colours: Reading | None, moves: Reading | None, exact: bool) -> list[Piece]:
        """With `exact`, values are those of the cells, and never blended."""
        pieces = []
        if self._lines is None:
            self._lines = self._find_lines(colours, moves)
            if len(self._lines.segments) and len(self._skin.triangles) and not self._has_solids:
                # A shell's averages then leave the beams out.
                self._skin = download(self._source, {"cells": np.unique(_faces(self._skin).cells)})
        if len(self._skin.triangles):
            skin = self._filled(Piece("faces", self._skin, self.plane), colours, moves, exact)
            pieces.append(self._without_segments(skin))
        if len(self._skin.triangles) and self._with_edges:
            pieces.append(self._skin_edges(moves, pieces[0]))
        if len(self._lines.segments):
            beams = Piece("beams", self._lines, self.plane)
            pieces.append(self._filled(beams, colours, moves, exact))
        if self.plane and self._has_solids:
            pieces += self._section(colours, moves, exact)
        return pieces

    @functools.cached_property
    def _arrays(self) -> MeshArrays:
        return _download.mesh(self._rpcs, self._source)

    @functools.cached_property
    def _whole_mesh(self) -> Any:
        return self._source._find_mesh()

    def _filled(
        self, piece: Piece, colours: Reading | None, moves: Reading | None, exact: bool
    ) -> Piece:
        if moves:
            piece = replace(piece, moves=self._moves(moves, piece.surface))
        if colours is None:
            return piece
        location, single = colours.summary.location, len(colours.components) == 1
        # A beam's forces jump at a joint, where an average has no meaning.
        if location == messages.LOCATION_CELL_NODES and single and (exact or piece.kind == "beams"):
            return replace(piece, values=self._at_corners(colours, piece), per="corner")
        if exact and location == messages.LOCATION_GAUSS_POINTS:
            advice = "carry the values to cell nodes or nodes before the envelope"
            raise FailedPreconditionError(
                f"cases on Gauss points have no place on a skin: {advice}"
            )
        asked = {"components": colours.components, "with_norm": not single, **_step(colours)}
        try:
            found = piece.surface.values(colours.source, colours.at.get("field_name"), **asked)
        except FailedPreconditionError as error:
            # Such as a beam's moment, on the plate beside it.
            if error.reason != "INCOMPLETE_FIELD":
                raise
            return replace(piece, values=np.full(len(piece.surface.nodes), np.nan, np.float32))
        values = found[colours.components[0] if single else "NORM"]
        return replace(piece, values=values, per="cell" if found.per_cell else "vertex")

    def _moves(self, moves: Reading, surface: Surface) -> Array:
        found = vectors(moves, surface)
        lacking = int(np.isnan(found).any(axis=1).sum())
        if lacking and not self._warned:
            self._warned = True
            message = (
                f"{lacking} drawn nodes lack a displacement along some axis, and stay in place"
            )
            self._source.client.on_warning(FieldwrightWarning(message, "NOT_DISPLACED"))
        return np.nan_to_num(found)

    def _download(self, colours: Reading, region: Any) -> Any:
        fields = {"source": colours.source, "components": colours.components, "region": region}
        return _download.field(self._rpcs, fields | colours.at)

    def _at_corners(self, colours: Reading, piece: Piece) -> Array:
        """Each cell's own value at the corners of its triangles or segments."""
        rows, mesh = piece.rows, self._arrays
        cells, nodes = piece.surface.cells[: len(rows)], piece.surface.nodes[rows]
        corners = np.full(rows.shape, np.nan, np.float32)
        found = self._download(colours, {"cells": np.unique(cells)})
        if (found.sub_point_counts > 1).any():
            raise FailedPreconditionError("a field with sub-points has no single value to draw")
        if not len(found.entities):
            return corners
        values = np.ma.filled(found.values[:, 0].astype(np.float32), np.nan)
        ranks = np.searchsorted(found.entities, cells).clip(max=len(found.entities) - 1)
        counts = np.where(found.entities[ranks] == cells, found.point_counts[ranks], 0)
        starts = (np.cumsum(found.point_counts, dtype=np.int64) - found.point_counts)[ranks]
        for point in range(counts.max()):
            held = np.flatnonzero(counts > point)
            node = mesh.connectivity[mesh.offsets[cells[held]] + point]
            row, corner = np.nonzero(nodes[held] == node[:, None])
            corners[held[row], corner] = values[starts[held[row]] + point]
        return corners

    def _without_segments(self, piece: Piece) -> Piece:
        values = piece.values
        if values is not None and piece.per == "cell":
            values = values[: len(piece.rows)]
        return replace(piece, surface=_faces(piece.surface), values=values)

    def _find_lines(self, colours: Reading | None, moves: Reading | None) -> Surface:
        """The lines that are off the faces, and those on them that are beams."""
        cells = self._skin.cells[len(self._skin.triangles) :]
        has_lines = any(name.startswith("SEG") for name in self._mesh.cell_counts)
        readings = [each for each in (colours, moves) if each]
        on_cells = colours is not None and colours.summary.location != messages.LOCATION_NODES
        turns = any("DRX" in each.summary.components for each in readings)
        likely = turns or (not readings and not self._has_solids)
        if self._beams is False:
            cells = cells[:0]
        elif has_lines and (self._beams or likely):
            cells = np.union1d(cells, self._lines_in_region())
        elif has_lines and colours and on_cells and not self._has_solids:
            valued = self._download(colours, self._region).entities
            cells = np.union1d(cells, np.intersect1d(valued, self._all_lines()))
        if len(cells):
            return download(self._source, {"cells": np.unique(cells)})
        return replace(self._skin, triangles=NO_TRIANGLES, segments=NO_SEGMENTS)

    def _all_lines(self) -> Array:
        is_line = np.array([name.startswith("SEG") for name in self._arrays.type_names])
        return np.flatnonzero(is_line[self._arrays.type_codes])

    def _lines_in_region(self) -> Array:
        region = encode("Region", self._region or {"all": True}, Inputs())
        if region.all:
            return self._all_lines()
        if region.cell_names:
            # The server knows which cells go by these names.
            return np.intersect1d(self._all_lines(), self._cell_numbers.to_numpy(region=region).ids)
        groups = [self._arrays.cell_groups[name] for name in region.cell_groups]
        members = np.concatenate([np.array(region.cells, np.int64), *groups])
        return np.intersect1d(self._all_lines(), members)

    def _skin_edges(self, moves: Reading | None, faces: Piece) -> Piece:
        """A solid may have several faces in the skin, so their borders need a mesh of the faces."""
        if self._has_solids:
            try:
                return self._edges_of_solids(moves)
            except PermissionDeniedError:
                message = "this token cannot publish a skin, so edges within one solid are left out"
                self._source.client.on_warning(FieldwrightWarning(message, "EDGES_LEFT_OUT"))
        edges = _edges(faces.surface, faces.surface.cells)
        return Piece("edges", edges, self.plane, moves=faces.moves)

    def _edges_of_solids(self, moves: Reading | None) -> Piece:
        extract = functools.partial(self._rpcs.extract_skin, region=self._region)
        moves = moves and moves.carried(extract)
        surface = download(moves.source if moves else extract(self._whole_mesh), None)
        found = self._moves(moves, surface) if moves else None
        return Piece("edges", _edges(surface, surface.cells), self.plane, moves=found)

    def _section(self, colours: Reading | None, moves: Reading | None, exact: bool) -> list[Piece]:
        """The faces that the plane opens in the solids, with the server's values on them."""
        assert self.plane is not None
        per_cell = (messages.LOCATION_CELLS, messages.LOCATION_REGIONS)
        if exact and colours and colours.summary.location not in per_cell:
            raise FailedPreconditionError("cases on nodes cannot be blended onto a cut")
        # A face in the plane has the values of the side that it looks to, so it looks back.
        plane = replace(self.plane, normal=tuple(0.0 - x for x in self.plane.normal))
        cut: Any = functools.partial(self._rpcs.cut_by_plane, region=self._region, **vars(plane))
        colours = colours and colours.carried(cut)
        surface = download(colours.source if colours else cut(self._whole_mesh), None)
        if not len(surface.triangles):
            return []

        def on_the_same(other: Stored) -> Surface:
            twin = download(other, None)
            if not np.array_equal(twin.positions, surface.positions):
                raise FailedPreconditionError("the fields are cut on different cells")
            return twin

        faces = self._without_segments(self._filled(Piece("faces", surface), colours, None, False))
        if moves:
            moves = moves.carried(cut)
            faces = replace(faces, moves=self._moves(moves, on_the_same(moves.source)))
        if not self._with_edges:
            return [faces]
        parents = cut(self._cell_numbers)
        owners = on_the_same(parents).values(parents)["CELL"]
        return [faces, Piece("edges", _edges(surface, owners), moves=faces.moves)]

    @functools.cached_property
    def _cell_numbers(self) -> Any:
        """A cut is made of triangles. Carried onto it, this tells which cell each comes from."""
        # Values on a surface have 32 bits, which count exactly to 2^24.
        numbers = np.arange(self._mesh.summary.cell_count) % 2**24
        client = self._source.client
        return client.from_numpy({"CELL": numbers * 1.0}, mesh=self._whole_mesh, location="regions")
