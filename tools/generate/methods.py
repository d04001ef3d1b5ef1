"""The client's methods: one for each RPC."""

import keyword
import re
import textwrap

from schema import COMMON, HEADER, Api, Field, Rpc
from typed import POINTS, annotation

PREAMBLE = f'''"""{HEADER}"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, Generic, TypeVar

from .._caller import Caller

if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator, Mapping

    from .. import messages
    from .._types import Fields, Many, Several
    from . import typed

Handle = TypeVar("Handle")
Mesh = TypeVar("Mesh")
Field = TypeVar("Field")
Result = TypeVar("Result")
Table = TypeVar("Table")


class Methods(Caller, Generic[Handle, Mesh, Field, Result, Table]):
    """One method for each RPC. Handles call them, so their classes are parameters here."""
'''

ENDING = """
# For code that lies below the classes of handle.
Rpcs = Methods[Any, Any, Any, Any, Any]
"""

# The class of handle that an RPC gives, by its name. The first match wins; the rest give `Handle`.
HANDLES = {
    "(Convert|Project|Derive|Average)Field|ChangeFrame|Calculate": "Any",
    "AssembleField|CombineFields|EvaluateField|.*Complex(Part)?|DeclareComponents": "Any",
    "Differentiate|Compute(Strain|Stress|Energy|HeatFlux)": "Any",
    "ExtractLayer|ComputeLayerExtreme|ComputeElementForces|TurnFromElementAxes": "Any",
    "CutByPlane|ExtractIsosurface|ExtractSkin": "Any",
    "ComputeElementAxes": "Field",
    "ComputeSectionForces": "Table",
    "SamplePath|LinearizeStress": "Table",
    "ComputeDifference": "Any",
    "CombineCases|ComputeGoverningEnvelope": "Result",
    "TabulateEnvelope|FindHotSpots": "Table",
    "FindGroup": "Mesh",
    "CopyConcept|RestoreVersion|PinVersion": "Any",
    "ComputeMotionForces|ConvertTransient|AssembleLoads|PermuteFields": "Result",
    "RevolveProfile|ComputeLayerTemperatures": "Result",
    "Compute(Resultant|Integrals|Distribution|Mass)": "Table",
    "Compute(NodalForces|LoadForces|Reactions)": "Any",
    ".*Fields?": "Field",
    "Compute(Normals|Envelope)|Extract(Geometry|Abscissa)|UploadEquations": "Field",
    ".*Results?|AttachDerivative": "Result",
    ".*Mesh|.*Groups|.*Cells|ChangeCellOrder|AddInnerNodes": "Mesh",
    ".*Tables?|AddColumn|CountCycles": "Table",
    "ComputeDamage": "Field",
}

COMMON_HELP = {
    "name": "Publishes under this name. Without one, the concept goes with its last handle.",
    "replace": "Lets a taken name move on to a new version.",
    "workspace": "The client's, by default.",
    "request_id": "Makes a repeat of this call give the first answer. Retries have their own.",
}


def render(api: Api) -> str:
    methods = [_method(api, rpc) for service in api.services for rpc in service.rpcs]
    return "\n".join([PREAMBLE, *methods, ENDING])


def _method(api: Api, rpc: Rpc) -> str:
    own = {_keyword(f.name): f for f in rpc.request.fields if f.name not in COMMON}
    output = api.messages["Output"].fields if rpc.request.has("output") else []
    flattened = {f"output_{f.name}" if f.name in own else f.name: f for f in output}
    shared = {f.name: f for f in rpc.request.fields if f.name in COMMON and f.name != "output"}

    parameters = [
        _parameter(api, name, field) for name, field in (own | flattened | shared).items()
    ]
    if rpc.streams_up:
        parameters.append(f"rest: Iterable[messages.{rpc.request.name} | Fields] = ()")
    # Only the first field may be given by position.
    if len(parameters) > bool(own):
        parameters.insert(bool(own), "*")

    entries = [f'"{field.name}": {name}' for name, field in (shared | own).items()]
    if output:
        inner = ", ".join(f'"{field.name}": {name}' for name, field in flattened.items())
        entries.append(f'"output": {{{inner}}}')

    arguments = {name: _help(api, field) for name, field in own.items()}
    arguments |= {n: COMMON_HELP.get(f.name, f.comment) for n, f in (flattened | shared).items()}
    if rpc.streams_up:
        arguments["rest"] = "The messages that follow the first. An iterator is never retried."

    returns = _returns(rpc)
    return (
        f"    def {rpc.python_name}(\n"
        + "".join(f"        {parameter},\n" for parameter in ["self", *parameters])
        + f"    ) -> {returns}:\n"
        + textwrap.indent(_docstring(rpc, arguments), " " * 8)
        + f'        answer: {returns} = self._call("{rpc.name}", {{\n'
        + "".join(f"            {entry},\n" for entry in entries)
        + f"        }}{', rest' if rpc.streams_up else ''})\n"
        + "        return answer\n"
    )


def _keyword(name: str) -> str:
    return f"{name}_" if keyword.iskeyword(name) or name in ("self", "rest", "answer") else name


def _parameter(api: Api, name: str, field: Field) -> str:
    taken = annotation(api, field, "typed.")
    return f"{name}: {taken}" if field.required else f"{name}: {taken} | None = None"


def _help(api: Api, field: Field) -> str:
    comment = f"{field.comment}." if field.comment[-1:].isalnum() else field.comment
    if enum := api.enums.get(field.type):
        values = ", ".join(f'"{enum.short(value)}"' for value, _ in enum.values[1:])
        return f"{comment} Values: {values}."
    if field.type == "Ref":
        return comment or ("Handles or names." if field.repeated else "A handle or a name.")
    if field.type in api.messages:
        comment += f" Keys: {', '.join(f.name for f in api.messages[field.type].fields)}."
    if field.type in api.shorthands:
        comment += f" Or {', or '.join(short.means for short in api.shorthands[field.type])}."
    if field.type == "Xyz" and field.name in POINTS:
        comment += " Or the name of a group of one node."
    return comment


def _returns(rpc: Rpc) -> str:
    if rpc.streams_down:
        return f"Iterator[messages.{rpc.response.name}]"
    if not rpc.gives_handle:
        return f"messages.{rpc.response.name}"
    return next(
        (kind for names, kind in HANDLES.items() if re.fullmatch(names, rpc.name)), "Handle"
    )


def _docstring(rpc: Rpc, arguments: dict[str, str]) -> str:
    lines = [rpc.comment or f"Calls {rpc.name}."]
    if arguments:
        lines += ["", "Args:"]
    for name, text in arguments.items():
        entry = f"{name}: {text.strip()}" if text.strip() else name
        lines += textwrap.wrap(entry, 92, initial_indent=" " * 4, subsequent_indent=" " * 8)
    text = "\n".join(lines).replace("\\", "\\\\").replace('"""', '\\"\\"\\"')
    return f'"""{text}\n"""\n'
