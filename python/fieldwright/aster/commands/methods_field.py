"""The methods and operators of code_aster's fields."""

import numbers
from collections.abc import Iterable
from typing import Any

from ..api import AsterError, Concept, Field, method
from ..errors import nearest
from ..shared import Message, complex_number
from .methods_mesh import getCells, getMesh, getNodes

_NO_NODE = 2**32 - 1
_TYPES = {"NOEU": "CHAM_NO_SDASTER", "CART": "CARTE_SDASTER"}


def _stored(field: Field, client: Any) -> Any:
    return client.get(field.ref["name"], field.ref["version"])


def _table(field: Field, components: list[str]) -> list[Any]:
    """Arrays of one length: values, entities, components, and on cells points and sub-points."""
    import numpy

    if getPhysicalQuantity(field).endswith("_F"):
        raise AsterError(f"{field.name} holds functions, not values. Evaluate it with EVAL.")
    with field.session.direct() as client:
        if getLocalization(field) == "NOEU":
            if "equations" not in field.cache:
                field.cache["equations"] = _stored(field, client).equations()
            equations = field.cache["equations"]
            nodes = numpy.asarray(equations.nodes, dtype=numpy.int64)
            nodes = numpy.where(nodes == _NO_NODE, -1, nodes)
            columns = [equations.values, nodes, numpy.asarray(equations.components)]
            if components:
                chosen = numpy.isin(columns[2], components)
                columns = [column[chosen] for column in columns]
        else:
            ordered = [name for name in field.handle.field.components if name in components]
            data = _stored(field, client).to_numpy(components=ordered or None)
            rows, names = numpy.nonzero(data.present)
            columns = [
                data.values[rows, names],
                data.ids[rows],
                numpy.asarray(data.components)[names],
                data.points[rows],
                data.sub_points[rows],
            ]
    if getPhysicalQuantity(field).endswith("_I"):
        columns[0] = columns[0].astype(numpy.int64)
    return columns


@method(Field)
def getLocalization(self: Field) -> str:
    """NOEU, CART, ELNO, ELGA or ELEM."""
    return str(self.handle.field.field_type[:4])


@method(Field)
def getPhysicalQuantity(self: Field) -> str:
    """Such as "SIEF_R"."""
    return str(self.handle.field.quantity)


@method(Field)
def getType(self: Field) -> str:
    """CHAM_NO_SDASTER, CARTE_SDASTER or CHAM_ELEM."""
    return _TYPES.get(getLocalization(self), "CHAM_ELEM")


@method(Field)
def getComponents(self: Field) -> list[str]:
    """The components that it holds, then those of its Lagrange terms."""
    names = list(self.handle.field.components)
    if getLocalization(self) == "NOEU" and not getPhysicalQuantity(self).endswith("_F"):
        names += sorted(set(_table(self, [])[2].tolist()) - set(names))
    return names


@method(Field)
def getValues(self: Field) -> list[Any]:
    """All its values: in the order of its equations, or by cell, point and component."""
    values: list[Any] = _table(self, [])[0].tolist()
    return values


@method(Field)
def size(self: Field) -> int:
    """How many values it holds."""
    return len(_table(self, [])[0])


@method(Field)
def getValuesWithDescription(
    self: Field, components: str | Iterable[str] = (), groups: str | Iterable[str] = ()
) -> tuple[list[Any], tuple[list[Any], ...]]:
    """Values and their places: (nodes, components), or (cells, components, points, sub-points)."""
    import numpy

    names = [components] if components and isinstance(components, str) else list(components)
    for name in names:
        if name not in self.handle.field.components and name not in getComponents(self):
            raise AsterError(f"{self.name} holds no {name}.{nearest(name, getComponents(self))}")
    columns = _table(self, names)
    if groups:
        members = getNodes if getLocalization(self) == "NOEU" else getCells
        chosen = numpy.isin(columns[1], members(getMesh(self), groups))
        columns = [column[chosen] for column in columns]
    values, *places = (column.tolist() for column in columns)
    return values, tuple(places)


@method(Concept)
def debugPrint(self: Concept) -> None:
    """Prints what it is, and a field's values. INFO=2 does the same."""
    print(f"{self.name}: {self.handle.description}", *filter(None, [self.handle.title]), sep="\n")
    if isinstance(self, Field) and not getPhysicalQuantity(self).endswith("_F"):
        values, places = getValuesWithDescription(self)
        print(
            "NODE COMPONENT VALUE" if len(places) == 2 else "CELL COMPONENT POINT SUB_POINT VALUE"
        )
        for value, entity, name, *points in zip(values, *places, strict=True):
            print(entity + 1, name, *(point + 1 for point in points), repr(value))


def _combined(*terms: tuple[Any, Any]) -> Any:
    """One CombineFields, or NotImplemented unless each term is a number and a field."""
    sent: list[Message] = []
    for factor, field in terms:
        if not isinstance(field, Field) or not isinstance(factor, numbers.Complex):
            return NotImplemented
        if isinstance(factor, numbers.Real):
            sent.append({"field": field.ref, "coefficient": float(factor)})
        else:
            sent.append(
                {"field": field.ref, "complex_coefficient": complex_number(complex(factor))}
            )
    return terms[0][1].session.create("", "CombineFields", {}, {"terms": sent})


method(Field, name="__add__")(lambda self, other: _combined((1, self), (1, other)))
method(Field, name="__sub__")(lambda self, other: _combined((1, self), (-1, other)))
method(Field, name="__neg__")(lambda self: _combined((-1, self)))
method(Field, name="__mul__")(lambda self, factor: _combined((factor, self)))
method(Field, name="__rmul__")(lambda self, factor: _combined((factor, self)))
