"""What a handle remembers of the calls that made it, so that a picture can say what it shows.

A von Mises stress holds no displacement, and a field knows neither its name nor its step.
"""

from __future__ import annotations

import contextlib
import weakref
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from . import messages
from ._inputs import Input, Inputs
from ._names import short_name
from ._stored import Stored, field_name_of, steps_of
from .errors import Error

# In lower case. code_aster's velocities and forces have the quantity DEPL_R too.
DISPLACEMENTS = ("depl", "disp", "displacement", "displacements", "displ", "u")
# Of a longer line, as a loop makes one, the nearest and the furthest are kept.
MOST_ANCESTORS = 16

# These keep the name and the meaning of what they are given.
SELECTIONS = {"CopyConcept", "DeclareComponents", "FilterResult"}
# These give other values of the same state of the same mesh.
DERIVATIONS = {
    "AverageField",
    "ChangeFrame",
    "ComputeElementForces",
    "ComputeEnergy",
    "ComputeHeatFlux",
    "ComputeLayerExtreme",
    "ComputeNodalForces",
    "ComputeReactions",
    "ComputeStrain",
    "ComputeStress",
    "ConvertField",
    "DeriveField",
    "Differentiate",
    "ExtractLayer",
    "TurnFromElementAxes",
}
# These carry values onto another mesh, which the displacement does not follow.
PROJECTIONS = {"CutByPlane", "ExtractSkin", "ProjectField"}
# Only a name tells their fields from a displacement.
FORCES = {"ComputeNodalForces": "FORC_NODA", "ComputeReactions": "REAC_NODA"}
ARITHMETIC = {"Calculate", "CombineFields", "CombineResults"}
ENVELOPES = {"ComputeEnvelope", "ComputeGoverningEnvelope"}
# These give the components that they are given, from several steps or terms.
BLENDS = {"CombineCases", "CombineFields", "CombineResults"} | ENVELOPES
TRACED = {"ExtractField"} | SELECTIONS | DERIVATIONS | PROJECTIONS | ARITHMETIC | ENVELOPES
VALUED = (messages.KIND_FIELD, messages.KIND_RESULT)


class Origin(NamedTuple):
    """
    Attributes:
        ancestors: What it was derived from, the nearest first. Each gives `None` once it is gone:
            to derive from an unnamed result must not keep that on the server.
        field_name: A field's name in the result that it was taken from.
        step: The step that a field was taken at.
        frame: Such as "cylindrical", if its components were turned.
        summary: Says how an envelope sums up its steps.
        steps: Those that an envelope's indices stand for.
        apart: Whether each component has its own step, so that together they are no vector.
        unfit: Why a displacement in it is not that of a state of the mesh.
    """

    ancestors: tuple[Callable[[], Stored | None], ...] = ()
    field_name: str = ""
    step: messages.StepSelector | None = None
    frame: str = ""
    summary: str = ""
    steps: tuple[messages.StepInfo, ...] = ()
    apart: bool = False
    unfit: str = ""

    def living(self) -> list[Stored]:
        return [found for ancestor in self.ancestors if (found := ancestor()) is not None]


UNKNOWN = Origin()


def origin_of(handle: Stored) -> Origin:
    # A sum that waits is sent by the first look at its message.
    return vars(handle).get("_origin", UNKNOWN) if handle.message else UNKNOWN


def displacement_names(result: Stored) -> list[str]:
    return [name for name in result.message.result.field_names if name.lower() in DISPLACEMENTS]


def holds_displacement(handle: Stored) -> bool:
    if handle.kind == "result":
        return bool(displacement_names(handle))
    if name := origin_of(handle).field_name:
        return name.lower() in DISPLACEMENTS
    summary = handle.message.field
    return summary.field_type == "NOEU_DEPL_R" and "DX" in summary.components


def record(made: Stored, inputs: Sequence[Input]) -> None:
    """Gives a new handle its origin."""
    if not isinstance(inputs, Inputs) or inputs.request is None or made.message.kind not in VALUED:
        return
    given = [each for each in inputs if isinstance(each, Stored) and each.message.kind in VALUED]
    rpc = inputs.request.DESCRIPTOR.name.removesuffix("Request")
    # Every small call comes this way, and most have nothing to hand down.
    if not any("_origin" in vars(each) for each in given):
        if rpc not in TRACED or rpc in ARITHMETIC and any(each != given[0] for each in given[1:]):
            return
    origin = _origin(made, rpc, inputs.request, given)
    if rpc in BLENDS:
        origin = _of_blend(origin, made, given)
    if origin != UNKNOWN:
        vars(made)["_origin"] = origin


def _of_blend(origin: Origin, made: Stored, given: list[Stored]) -> Origin:
    """Whatever their steps, turned values stay turned, and forces make no displacement."""
    frames = {origin_of(each).frame for each in given}
    origin = origin._replace(frame=frames.pop() if len(frames) == 1 else "")
    if made.kind == "field" and not origin.field_name and not any(map(holds_displacement, given)):
        names = dict.fromkeys(origin_of(each).field_name.removeprefix("from ") for each in given)
        if made.message.field.quantity == "DEPL_R" and any(names):
            return origin._replace(field_name=f"from {', '.join(filter(None, names))}")
    return origin


def _origin(made: Stored, rpc: str, request: Any, given: list[Stored]) -> Origin:
    unfit = next((reason for each in given if (reason := origin_of(each).unfit)), "")
    if rpc == "ChangeFrame" and _made_of_displacement(made, given):
        unfit = "its components are in another frame"

    def handle_of(ref: messages.Ref) -> Stored | None:
        return next((each for each in given if each.ref == ref), None)

    adds = "base" in request.DESCRIPTOR.fields_by_name and request.HasField("base")
    if given and adds:
        # The new result has the fields of two, whose steps need only have the same indices.
        if handle_of(request.base) not in (given[0], *origin_of(given[0]).living()):
            return Origin(unfit=unfit)
    if rpc in ENVELOPES:
        return _of_envelope(rpc, request, handle_of(request.result))
    if rpc == "ExtractField":
        return _of_extraction(request, handle_of(request.result), unfit)
    if rpc in ARITHMETIC:
        return _of_arithmetic(made, request, given)._replace(unfit=unfit)
    if rpc not in SELECTIONS | DERIVATIONS | PROJECTIONS:
        return Origin(unfit=unfit)
    if rpc == "DeclareComponents" and request.kept_components:
        if _made_of_displacement(made, given):
            unfit = unfit or "some of its components may have been left out"
    source = handle_of(request.result if rpc == "FilterResult" else request.source)
    if source is None:
        return Origin(unfit=unfit)
    inherited = origin_of(source)._replace(ancestors=_line_of(source), unfit=unfit)
    if rpc == "ChangeFrame" and not adds:
        inherited = inherited._replace(frame=request.WhichOneof("frame") or "")
    elif adds or rpc in DERIVATIONS - {"AverageField", "ConvertField"}:
        inherited = inherited._replace(frame="")
    if rpc in SELECTIONS:
        return inherited
    derived = _derived(inherited, made, source)
    return derived._replace(field_name=FORCES.get(rpc, derived.field_name))


def keep_displacement(part: Stored, result: Stored) -> None:
    """Lets a chain that starts with `result[name]` be drawn deformed after the result is gone."""
    names, origin = displacement_names(result), origin_of(part)
    if result._claim and names and not holds_displacement(part):
        if "_displacement" not in vars(result):
            vars(result)["_displacement"] = result._rpcs.filter_result(result, field_names=names)
        kept = vars(result)["_displacement"]
        nearest, *others = origin.ancestors
        vars(part)["_origin"] = origin._replace(ancestors=(nearest, lambda: kept, *others))


def _made_of_displacement(made: Stored, given: list[Stored]) -> bool:
    """A new field has no name yet to tell by."""
    return any(map(holds_displacement, given if made.kind == "field" else [made]))


def _line_of(source: Stored) -> tuple[Callable[[], Stored | None], ...]:
    """A handle and its ancestors. To hold a named one keeps nothing on the server."""
    own = weakref.ref(source) if source._claim else lambda: source
    line = [own, *(each for each in origin_of(source).ancestors if each() is not None)]
    del line[MOST_ANCESTORS // 2 : -MOST_ANCESTORS // 2]
    return tuple(line)


def _derived(inherited: Origin, made: Stored, source: Stored) -> Origin:
    alike = made.message.field.quantity == source.message.field.quantity
    alike &= made.message.field.components == source.message.field.components
    # A name such as SIEF_ELGA also tells the location.
    alike &= made.message.field.location == source.message.field.location
    summary = inherited.summary and f"from the {inherited.summary.removeprefix('from the ')}"
    name = inherited.field_name if alike else ""
    return inherited._replace(field_name=name, summary=summary, steps=())


def _of_extraction(request: Any, result: Stored | None, unfit: str) -> Origin:
    name = request.field_name
    if request.sensitivity:
        return Origin(field_name=f"d {name} / d {request.sensitivity}", step=request.step)
    inherited = Origin() if result is None else origin_of(result)
    return inherited._replace(
        ancestors=() if result is None else _line_of(result),
        field_name=name,
        step=request.step,
        unfit=unfit,
    )


def _of_envelope(rpc: str, request: Any, result: Stored | None) -> Origin:
    extreme = short_name(request, "extreme").replace("unspecified", "maximum_magnitude")
    extreme = extreme.replace("_", " ")
    over = "the chosen steps" if request.steps.ByteSize() else "the steps"
    name, indices = request.field_name, rpc == "ComputeGoverningEnvelope"
    if indices:
        only = field_name_of(result, name) if result else name
        deciding = request.component or only or "the field"
        name, summary = "", f"{extreme} of {deciding} over {over}"
    else:
        report = short_name(request, "report")
        indices = report == "index"
        what = {"index": "step of the ", "instant": "instant of the ", "magnitude": "size of the "}
        summary = f"{what.get(report, '')}{extreme} over {over}"
    steps: tuple[messages.StepInfo, ...] = ()
    if indices and result is not None:
        # The result may be gone by the time of the picture.
        with contextlib.suppress(Error):
            steps = tuple(steps_of(result))
    origin = Origin(field_name=name, summary=summary, steps=steps, apart=rpc == "ComputeEnvelope")
    return origin._replace(unfit="an envelope mixes steps")


def _of_arithmetic(made: Stored, request: Any, given: list[Stored]) -> Origin:
    """Values that are all of one step of one result give values of that step."""
    terms = list(request.inputs.values() if hasattr(request, "inputs") else request.terms)
    if len(given) < len(terms) or not given:
        return Origin()
    if any(hasattr(term, "step") and term.HasField("step") for term in terms):
        return Origin()
    first = origin_of(given[0])
    if any(origin_of(each).step != first.step for each in given):
        return Origin()
    lines = [[each, *origin_of(each).living()] for each in given]
    shared = [each for each in _line_of(given[0]) if all(each() in line for line in lines)]
    if not shared:
        return Origin()
    inherited = _derived(first._replace(ancestors=tuple(shared)), made, given[0])
    if len(given) > 1 or hasattr(request, "formulas"):
        # A force has the components of a displacement, and only its name tells it from one.
        unnamed = not inherited.field_name or holds_displacement(given[0])
        inherited = inherited._replace(field_name="" if unnamed else f"from {first.field_name}")
    # A multiple of a displacement is not the displacement of those that it came from.
    scaled = _made_of_displacement(made, given)
    return inherited._replace(ancestors=()) if scaled else inherited
