# Written by `python tools/generate` from `proto/`. Do not edit.
import builtins as _b
import collections.abc as _abc
import typing as _t

from google.protobuf import message as _message
from google.protobuf.internal import containers as _containers

class _Enum:
    DESCRIPTOR: _t.Any
    def Name(self, number: _b.int) -> _b.str: ...
    def Value(self, name: _b.str) -> _b.int: ...
    def items(self) -> _b.list[_b.tuple[_b.str, _b.int]]: ...

FILES: _b.list[_t.Any]

Kind: _Enum
KIND_UNSPECIFIED: _b.int
KIND_MESH: _b.int
KIND_MODEL: _b.int
KIND_FIELD: _b.int
KIND_RESULT: _b.int
KIND_FUNCTION: _b.int
KIND_LIST: _b.int
KIND_TABLE: _b.int
KIND_NUMBERING: _b.int
KIND_MATRIX: _b.int
KIND_CRACK: _b.int
KIND_MATERIAL: _b.int
KIND_MATERIAL_FIELD: _b.int
KIND_CHARACTERISTICS: _b.int
KIND_LOAD: _b.int
KIND_FILE: _b.int

Location: _Enum
LOCATION_UNSPECIFIED: _b.int
LOCATION_NODES: _b.int
LOCATION_REGIONS: _b.int
LOCATION_CELL_NODES: _b.int
LOCATION_GAUSS_POINTS: _b.int
LOCATION_CELLS: _b.int

Phenomenon: _Enum
PHENOMENON_UNSPECIFIED: _b.int
PHENOMENON_MECHANICS: _b.int
PHENOMENON_THERMAL: _b.int
PHENOMENON_ACOUSTICS: _b.int

ResultKind: _Enum
RESULT_KIND_UNSPECIFIED: _b.int
RESULT_KIND_ELASTIC: _b.int
RESULT_KIND_NONLINEAR: _b.int
RESULT_KIND_THERMAL: _b.int
RESULT_KIND_DRYING: _b.int
RESULT_KIND_STATE_VARIABLES: _b.int
RESULT_KIND_LOADING: _b.int
RESULT_KIND_TRANSIENT: _b.int
RESULT_KIND_HARMONIC: _b.int
RESULT_KIND_LOAD_CASES: _b.int
RESULT_KIND_MODES: _b.int
RESULT_KIND_COMPLEX_MODES: _b.int
RESULT_KIND_FOURIER_ELASTIC: _b.int
RESULT_KIND_FOURIER_THERMAL: _b.int
RESULT_KIND_GENERIC: _b.int

CrackField: _Enum
CRACK_FIELD_UNSPECIFIED: _b.int
CRACK_FIELD_NORMAL: _b.int
CRACK_FIELD_TANGENT: _b.int
CRACK_FIELD_NORMAL_GRADIENT: _b.int
CRACK_FIELD_TANGENT_GRADIENT: _b.int
CRACK_FIELD_STATUS: _b.int
CRACK_FIELD_REAL_STATUS: _b.int
CRACK_FIELD_FRONT_BASIS: _b.int

ComplexPart: _Enum
COMPLEX_PART_UNSPECIFIED: _b.int
COMPLEX_PART_REAL: _b.int
COMPLEX_PART_IMAGINARY: _b.int
COMPLEX_PART_MODULUS: _b.int
COMPLEX_PART_PHASE: _b.int

class Ref(_message.Message):
    name: _b.str
    version: _b.int
    workspace: _b.str
    def __init__(self, *, name: _b.str | None = ..., version: _b.int | None = ..., workspace: _b.str | None = ...) -> None: ...

class Output(_message.Message):
    name: _b.str
    replace: _b.bool
    if_version: _b.int
    title: _b.str
    expected_field_type: _b.str
    def __init__(self, *, name: _b.str | None = ..., replace: _b.bool | None = ..., if_version: _b.int | None = ..., title: _b.str | None = ..., expected_field_type: _b.str | None = ...) -> None: ...

class Handle(_message.Message):
    workspace: _b.str
    name: _b.str
    version: _b.int
    kind: _b.int
    description: _b.str
    title: _b.str
    mesh_id: _b.str
    size_bytes: _b.int
    mesh: MeshSummary
    field: FieldSummary
    result: ResultSummary
    def __init__(self, *, workspace: _b.str | None = ..., name: _b.str | None = ..., version: _b.int | None = ..., kind: _b.int | None = ..., description: _b.str | None = ..., title: _b.str | None = ..., mesh_id: _b.str | None = ..., size_bytes: _b.int | None = ..., mesh: MeshSummary | None = ..., field: FieldSummary | None = ..., result: ResultSummary | None = ...) -> None: ...

class MeshSummary(_message.Message):
    dimension: _b.int
    node_count: _b.int
    cell_count: _b.int
    def __init__(self, *, dimension: _b.int | None = ..., node_count: _b.int | None = ..., cell_count: _b.int | None = ...) -> None: ...

class FieldSummary(_message.Message):
    location: _b.int
    quantity: _b.str
    components: _containers.RepeatedScalarFieldContainer[_b.str]
    field_type: _b.str
    def __init__(self, *, location: _b.int | None = ..., quantity: _b.str | None = ..., components: _abc.Iterable[_b.str] | None = ..., field_type: _b.str | None = ...) -> None: ...

class ResultSummary(_message.Message):
    kind: _b.int
    step_count: _b.int
    field_names: _containers.RepeatedScalarFieldContainer[_b.str]
    sensitivity_parameters: _containers.RepeatedScalarFieldContainer[_b.str]
    def __init__(self, *, kind: _b.int | None = ..., step_count: _b.int | None = ..., field_names: _abc.Iterable[_b.str] | None = ..., sensitivity_parameters: _abc.Iterable[_b.str] | None = ...) -> None: ...

class Warning(_message.Message):
    code: _b.str
    message: _b.str
    def __init__(self, *, code: _b.str | None = ..., message: _b.str | None = ...) -> None: ...

class Region(_message.Message):
    all: _b.bool
    cell_groups: _containers.RepeatedScalarFieldContainer[_b.str]
    node_groups: _containers.RepeatedScalarFieldContainer[_b.str]
    cell_names: _containers.RepeatedScalarFieldContainer[_b.str]
    node_names: _containers.RepeatedScalarFieldContainer[_b.str]
    cells: _containers.RepeatedScalarFieldContainer[_b.int]
    nodes: _containers.RepeatedScalarFieldContainer[_b.int]
    def __init__(self, *, all: _b.bool | None = ..., cell_groups: _abc.Iterable[_b.str] | None = ..., node_groups: _abc.Iterable[_b.str] | None = ..., cell_names: _abc.Iterable[_b.str] | None = ..., node_names: _abc.Iterable[_b.str] | None = ..., cells: _abc.Iterable[_b.int] | None = ..., nodes: _abc.Iterable[_b.int] | None = ...) -> None: ...

class Target(_message.Message):
    location: _b.int
    quantity: _b.str
    mesh: Ref
    model: Ref
    option: _b.str
    fill_with_zero: _b.bool
    like: Ref
    sub_points: Ref
    def __init__(self, *, location: _b.int | None = ..., quantity: _b.str | None = ..., mesh: Ref | None = ..., model: Ref | None = ..., option: _b.str | None = ..., fill_with_zero: _b.bool | None = ..., like: Ref | None = ..., sub_points: Ref | None = ...) -> None: ...

class Complex(_message.Message):
    real: _b.float
    imaginary: _b.float
    def __init__(self, *, real: _b.float | None = ..., imaginary: _b.float | None = ...) -> None: ...

class Reals(_message.Message):
    values: _containers.RepeatedScalarFieldContainer[_b.float]
    list: Ref
    def __init__(self, *, values: _abc.Iterable[_b.float] | None = ..., list: Ref | None = ...) -> None: ...

class Tolerance(_message.Message):
    relative: _b.float
    absolute: _b.float
    def __init__(self, *, relative: _b.float | None = ..., absolute: _b.float | None = ...) -> None: ...

class NodeComponent(_message.Message):
    node: _b.str
    component: _b.str
    def __init__(self, *, node: _b.str | None = ..., component: _b.str | None = ...) -> None: ...

class StepSelector(_message.Message):
    index: _b.int
    instant: _b.float
    frequency: _b.float
    mode: _b.int
    load_case: _b.str
    node_component: NodeComponent
    angle: _b.float
    tolerance: Tolerance
    def __init__(self, *, index: _b.int | None = ..., instant: _b.float | None = ..., frequency: _b.float | None = ..., mode: _b.int | None = ..., load_case: _b.str | None = ..., node_component: NodeComponent | None = ..., angle: _b.float | None = ..., tolerance: Tolerance | None = ...) -> None: ...

class StepFilter(_message.Message):
    indices: _containers.RepeatedScalarFieldContainer[_b.int]
    instants: Reals
    frequencies: Reals
    modes: _containers.RepeatedScalarFieldContainer[_b.int]
    load_cases: _containers.RepeatedScalarFieldContainer[_b.str]
    node_components: _containers.RepeatedCompositeFieldContainer[NodeComponent]
    angles: _containers.RepeatedScalarFieldContainer[_b.float]
    tolerance: Tolerance
    def __init__(self, *, indices: _abc.Iterable[_b.int] | None = ..., instants: Reals | None = ..., frequencies: Reals | None = ..., modes: _abc.Iterable[_b.int] | None = ..., load_cases: _abc.Iterable[_b.str] | None = ..., node_components: _abc.Iterable[NodeComponent] | None = ..., angles: _abc.Iterable[_b.float] | None = ..., tolerance: Tolerance | None = ...) -> None: ...

class DefineCrackRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    output: Output
    mesh: Ref
    level_sets: CrackLevelSets
    half_line: CrackLine
    segment: CrackSegment
    line: CrackLine
    half_plane: CrackHalfPlane
    ellipse: CrackEllipse
    is_interface: _b.bool
    zone: Region
    tip_radius: _b.float
    tip_layers: _b.int
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., mesh: Ref | None = ..., level_sets: CrackLevelSets | None = ..., half_line: CrackLine | None = ..., segment: CrackSegment | None = ..., line: CrackLine | None = ..., half_plane: CrackHalfPlane | None = ..., ellipse: CrackEllipse | None = ..., is_interface: _b.bool | None = ..., zone: Region | None = ..., tip_radius: _b.float | None = ..., tip_layers: _b.int | None = ...) -> None: ...

class DefineCrackResponse(_message.Message):
    handle: Handle
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, handle: Handle | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class CrackLevelSets(_message.Message):
    normal: Ref
    tangent: Ref
    def __init__(self, *, normal: Ref | None = ..., tangent: Ref | None = ...) -> None: ...

class CrackLine(_message.Message):
    point: _containers.RepeatedScalarFieldContainer[_b.float]
    direction: _containers.RepeatedScalarFieldContainer[_b.float]
    def __init__(self, *, point: _abc.Iterable[_b.float] | None = ..., direction: _abc.Iterable[_b.float] | None = ...) -> None: ...

class CrackSegment(_message.Message):
    start: _containers.RepeatedScalarFieldContainer[_b.float]
    end: _containers.RepeatedScalarFieldContainer[_b.float]
    def __init__(self, *, start: _abc.Iterable[_b.float] | None = ..., end: _abc.Iterable[_b.float] | None = ...) -> None: ...

class CrackHalfPlane(_message.Message):
    point: _containers.RepeatedScalarFieldContainer[_b.float]
    normal: _containers.RepeatedScalarFieldContainer[_b.float]
    direction: _containers.RepeatedScalarFieldContainer[_b.float]
    def __init__(self, *, point: _abc.Iterable[_b.float] | None = ..., normal: _abc.Iterable[_b.float] | None = ..., direction: _abc.Iterable[_b.float] | None = ...) -> None: ...

class CrackEllipse(_message.Message):
    centre: _containers.RepeatedScalarFieldContainer[_b.float]
    x_axis: _containers.RepeatedScalarFieldContainer[_b.float]
    y_axis: _containers.RepeatedScalarFieldContainer[_b.float]
    x_radius: _b.float
    y_radius: _b.float
    outside: _b.bool
    def __init__(self, *, centre: _abc.Iterable[_b.float] | None = ..., x_axis: _abc.Iterable[_b.float] | None = ..., y_axis: _abc.Iterable[_b.float] | None = ..., x_radius: _b.float | None = ..., y_radius: _b.float | None = ..., outside: _b.bool | None = ...) -> None: ...

class ExtractCrackFieldRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    output: Output
    crack: Ref
    field: _b.int
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., crack: Ref | None = ..., field: _b.int | None = ...) -> None: ...

class ExtractCrackFieldResponse(_message.Message):
    handle: Handle
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, handle: Handle | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class ExplodeMeshRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    output: Output
    source: Ref
    field_names: _containers.RepeatedScalarFieldContainer[_b.str]
    region: Region
    shrink: _b.float
    minimum_size: _b.float
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., source: Ref | None = ..., field_names: _abc.Iterable[_b.str] | None = ..., region: Region | None = ..., shrink: _b.float | None = ..., minimum_size: _b.float | None = ...) -> None: ...

class ExplodeMeshResponse(_message.Message):
    handle: Handle
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, handle: Handle | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class ExplodeResultRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    output: Output
    result: Ref
    exploded_mesh: Ref
    model: Ref
    field_names: _containers.RepeatedScalarFieldContainer[_b.str]
    region: Region
    steps: StepFilter
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., result: Ref | None = ..., exploded_mesh: Ref | None = ..., model: Ref | None = ..., field_names: _abc.Iterable[_b.str] | None = ..., region: Region | None = ..., steps: StepFilter | None = ...) -> None: ...

class ExplodeResultResponse(_message.Message):
    handle: Handle
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, handle: Handle | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class CreateModelRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    output: Output
    mesh: Ref
    assignments: _containers.RepeatedCompositeFieldContainer[ElementAssignment]
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., mesh: Ref | None = ..., assignments: _abc.Iterable[ElementAssignment] | None = ...) -> None: ...

class CreateModelResponse(_message.Message):
    handle: Handle
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, handle: Handle | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class ElementAssignment(_message.Message):
    region: Region
    phenomenon: _b.int
    modelisation: _b.str
    def __init__(self, *, region: Region | None = ..., phenomenon: _b.int | None = ..., modelisation: _b.str | None = ...) -> None: ...

class AssignFieldRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    output: Output
    target: Target
    assignments: _containers.RepeatedCompositeFieldContainer[Assignment]
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., target: Target | None = ..., assignments: _abc.Iterable[Assignment] | None = ...) -> None: ...

class AssignFieldResponse(_message.Message):
    handle: Handle
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, handle: Handle | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class Assignment(_message.Message):
    region: Region
    components: _containers.RepeatedScalarFieldContainer[_b.str]
    values: _containers.RepeatedScalarFieldContainer[_b.float]
    integers: _containers.RepeatedScalarFieldContainer[_b.int]
    complexes: _containers.RepeatedCompositeFieldContainer[Complex]
    functions: _containers.RepeatedCompositeFieldContainer[Ref]
    def __init__(self, *, region: Region | None = ..., components: _abc.Iterable[_b.str] | None = ..., values: _abc.Iterable[_b.float] | None = ..., integers: _abc.Iterable[_b.int] | None = ..., complexes: _abc.Iterable[Complex] | None = ..., functions: _abc.Iterable[Ref] | None = ...) -> None: ...

class AssembleFieldRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    output: Output
    target: Target
    pieces: _containers.RepeatedCompositeFieldContainer[Piece]
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., target: Target | None = ..., pieces: _abc.Iterable[Piece] | None = ...) -> None: ...

class AssembleFieldResponse(_message.Message):
    handle: Handle
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, handle: Handle | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class Piece(_message.Message):
    field: Ref
    region: Region
    components: _containers.RepeatedScalarFieldContainer[_b.str]
    rename_to: _containers.RepeatedScalarFieldContainer[_b.str]
    accumulate: _b.bool
    coefficient: _b.float
    complex_coefficient: Complex
    def __init__(self, *, field: Ref | None = ..., region: Region | None = ..., components: _abc.Iterable[_b.str] | None = ..., rename_to: _abc.Iterable[_b.str] | None = ..., accumulate: _b.bool | None = ..., coefficient: _b.float | None = ..., complex_coefficient: Complex | None = ...) -> None: ...

class CombineFieldsRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    output: Output
    terms: _containers.RepeatedCompositeFieldContainer[Term]
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., terms: _abc.Iterable[Term] | None = ...) -> None: ...

class CombineFieldsResponse(_message.Message):
    handle: Handle
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, handle: Handle | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class Term(_message.Message):
    field: Ref
    coefficient: _b.float
    complex_coefficient: Complex
    def __init__(self, *, field: Ref | None = ..., coefficient: _b.float | None = ..., complex_coefficient: Complex | None = ...) -> None: ...

class EvaluateFieldRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    output: Output
    functions: Ref
    parameters: _containers.RepeatedCompositeFieldContainer[Ref]
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., functions: Ref | None = ..., parameters: _abc.Iterable[Ref] | None = ...) -> None: ...

class EvaluateFieldResponse(_message.Message):
    handle: Handle
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, handle: Handle | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class ConvertFieldRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    output: Output
    source: Ref
    target: Target
    field_name: _b.str
    converted_name: _b.str
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., source: Ref | None = ..., target: Target | None = ..., field_name: _b.str | None = ..., converted_name: _b.str | None = ...) -> None: ...

class ConvertFieldResponse(_message.Message):
    handle: Handle
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, handle: Handle | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class ComputeNormalsRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    output: Output
    mesh: Ref
    region: Region
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., mesh: Ref | None = ..., region: Region | None = ...) -> None: ...

class ComputeNormalsResponse(_message.Message):
    handle: Handle
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, handle: Handle | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class MakeComplexRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    output: Output
    field: Ref
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., field: Ref | None = ...) -> None: ...

class MakeComplexResponse(_message.Message):
    handle: Handle
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, handle: Handle | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class TakeComplexPartRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    output: Output
    field: Ref
    part: _b.int
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., field: Ref | None = ..., part: _b.int | None = ...) -> None: ...

class TakeComplexPartResponse(_message.Message):
    handle: Handle
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, handle: Handle | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class ExtractGeometryRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    output: Output
    mesh: Ref
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., mesh: Ref | None = ...) -> None: ...

class ExtractGeometryResponse(_message.Message):
    handle: Handle
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, handle: Handle | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...
