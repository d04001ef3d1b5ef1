"""The client's methods that take local arrays and files.

What they need is imported on first use, so that a program without arrays starts without numpy.
"""

from __future__ import annotations

import pathlib
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, cast

from . import _exports, _files, _tables
from ._field import Field
from ._handle import Handle
from ._handles import Table, TypedRpcs
from ._mesh import Mesh

if TYPE_CHECKING:
    import pandas
    from numpy.typing import ArrayLike

    from ._types import Path, RefLike
    from .arrays import FieldArrays, MeshArrays


class Transfers(TypedRpcs):
    """Where a method takes `**output`, that is `name`, `replace`, `title` and their like."""

    def mesh_from_numpy(
        self,
        coordinates: ArrayLike | MeshArrays,
        cells: Mapping[str, ArrayLike] | Iterable[tuple[str, ArrayLike]] | None = None,
        *,
        cell_groups: Mapping[str, ArrayLike] | None = None,
        node_groups: Mapping[str, ArrayLike] | None = None,
        node_names: Sequence[str] | None = None,
        cell_names: Sequence[str] | None = None,
        **output: Any,
    ) -> Mesh:
        """Uploads a mesh.

        Args:
            coordinates: One row of two or three a node; or all that a mesh's `to_numpy` gave.
            cells: For each type, such as "HEXA8", one row of nodes a cell, in code_aster's order.
                Cells are numbered in the order given. A list of pairs may repeat a type.
            cell_groups: The numbers of each group's cells.
            node_groups: Likewise.
            node_names: One for each node.
            cell_names: One for each cell.
        """
        from . import _upload

        parts = {"cell_groups": cell_groups, "node_groups": node_groups}
        names = {"node_names": node_names, "cell_names": cell_names}
        return _upload.mesh(self, coordinates, cells, parts | names, output)

    def from_numpy(
        self,
        values: Mapping[str, ArrayLike] | ArrayLike | FieldArrays,
        *,
        mesh: RefLike | None = None,
        model: RefLike | None = None,
        like: Field | str | None = None,
        location: str | None = None,
        quantity: str | None = None,
        components: str | Sequence[str] | None = None,
        ids: ArrayLike | None = None,
        option: str | None = None,
        fill_with_zero: bool | None = None,
        **output: Any,
    ) -> Field:
        """Uploads a field. Masked values are absent, and NaN is refused.

        Args:
            values: An array for each component; or one whose last axis is `components`; or all
                that a field's `to_numpy` gave. A component has one value a place, or the shape
                `(cells, points)`, or `(cells, points, sub-points)`.
            mesh: The mesh that it is on.
            model: Gives the mesh, and the Gauss points and components of each cell.
            like: A field whose mesh, location, quantity, entities and points it takes.
            location: "nodes" by default.
            quantity: By default FREE_R, or FREE_C for complex values: components of any name.
            components: The names along the last axis.
            ids: The nodes or cells that hold values, in the order of the values. By default all
                that can, in ascending order.
            option: Lays a field on cells out as this option of the catalogue does (OPTION).
            fill_with_zero: Stores zeros where a model has room and no value is given.
        """
        from . import _upload_field

        target = {"mesh": mesh, "model": model, "location": location, "quantity": quantity}
        target |= {"option": option, "fill_with_zero": cast(Any, fill_with_zero)}
        return _upload_field.field(self, values, components, ids, like, target, output)

    def from_equations(self, values: ArrayLike, numbering: RefLike, **output: Any) -> Field:
        """Uploads one value for each equation of a numbering, or of a field laid out in one."""
        from . import _upload

        return _upload.equations(self, values, numbering, output)

    def numbering_from_numpy(
        self, mesh: RefLike, nodes: ArrayLike, components: Sequence[str], **output: Any
    ) -> Handle:
        """Uploads a numbering.

        Args:
            mesh: A model, which gives the quantity; or a mesh, for displacements.
            nodes: Each equation's node, or -1 for the multiplier of a linear relation.
            components: Each equation's component, such as "DX", "LAGR:DX" or "LAGR:MPC".
        """
        from . import _upload_system

        return _upload_system.numbering(self, mesh, nodes, components, output)

    def matrix_from_numpy(
        self, matrix: Any, numbering: RefLike, *, materials: RefLike | None = None, **output: Any
    ) -> Handle:
        """Uploads a square array, or a scipy sparse matrix, in the order of a numbering."""
        from . import _upload_system

        fields = {"materials": materials, **output}
        return _upload_system.matrix(self, matrix, numbering, fields)

    def table_from_dict(self, columns: Mapping[str, Iterable[Any]], **output: Any) -> Table:
        """Makes a table from a list of cells for each column, with `None` for an empty cell."""
        lists = [_tables.column(name, cells) for name, cells in columns.items()]
        return self.create_table(lists, **output)

    def from_pandas(self, frame: pandas.DataFrame, **output: Any) -> Table:
        """Uploads a frame as a table. Missing values are empty cells; a named index is a column."""
        from . import _frames

        return self.table_from_dict(_frames.to_columns(frame), **output)

    def from_pyvista(self, data: Any, array: str | None = None, **options: Any) -> Any:
        """Uploads the mesh of a PyVista data set, or one of its arrays as a field.

        Args:
            data: Any one data set.
            array: The name of a point or cell array.
            options: Those of `import_mesh`, or with an array those of `import_field`, such as
                `mesh`; and then also its `quantity`, `components` and `location`.
        """
        from . import _pyvista

        return _pyvista.from_grid(self, data, array, options)

    def upload(self, path: Path, *, name: str | None = None, **output: Any) -> Handle:
        """Stores a local file, so that several imports can read it from one upload."""
        path = pathlib.Path(path)
        rest: Any = _files.UploadMessages(path)
        size = _files.size_of(path)
        return self.upload_file(path.name, size=size, rest=rest, output_name=name, **output)

    def export(self, path: Path, *items: RefLike, **options: Any) -> list[pathlib.Path]:
        """Writes meshes, fields and results to a local file, and gives the paths written.

        Args:
            path: Its ending gives the format. The VTU files of a PVD file go beside it.
            items: Handles, names, or dicts with the fields of an `ExportItem`.
            options: Further fields of `export_file`.
        """
        return _exports.export(self, pathlib.Path(path), items, options)
