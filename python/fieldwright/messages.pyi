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
KIND_WEIGHTS: _b.int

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

Idealization: _Enum
IDEALIZATION_UNSPECIFIED: _b.int
IDEALIZATION_SOLID: _b.int
IDEALIZATION_PLANE: _b.int
IDEALIZATION_PLANE_STRAIN: _b.int
IDEALIZATION_PLANE_STRESS: _b.int
IDEALIZATION_AXISYMMETRIC: _b.int

Symmetry: _Enum
SYMMETRY_UNSPECIFIED: _b.int
SYMMETRY_SYMMETRIC: _b.int
SYMMETRY_ANTISYMMETRIC: _b.int
SYMMETRY_BOTH: _b.int

Extreme: _Enum
EXTREME_UNSPECIFIED: _b.int
EXTREME_MAXIMUM: _b.int
EXTREME_MINIMUM: _b.int
EXTREME_MAXIMUM_MAGNITUDE: _b.int
EXTREME_MINIMUM_MAGNITUDE: _b.int
EXTREME_MAXIMUM_TRANSLATION: _b.int

EnvelopeReport: _Enum
ENVELOPE_REPORT_UNSPECIFIED: _b.int
ENVELOPE_REPORT_VALUE: _b.int
ENVELOPE_REPORT_MAGNITUDE: _b.int
ENVELOPE_REPORT_INSTANT: _b.int
ENVELOPE_REPORT_INDEX: _b.int

CombinationRule: _Enum
COMBINATION_RULE_UNSPECIFIED: _b.int
COMBINATION_RULE_LINEAR: _b.int
COMBINATION_RULE_SRSS: _b.int

CrackField: _Enum
CRACK_FIELD_UNSPECIFIED: _b.int
CRACK_FIELD_NORMAL: _b.int
CRACK_FIELD_TANGENT: _b.int
CRACK_FIELD_NORMAL_GRADIENT: _b.int
CRACK_FIELD_TANGENT_GRADIENT: _b.int
CRACK_FIELD_STATUS: _b.int
CRACK_FIELD_REAL_STATUS: _b.int
CRACK_FIELD_FRONT_BASIS: _b.int

AxisScale: _Enum
AXIS_SCALE_UNSPECIFIED: _b.int
AXIS_SCALE_LINEAR: _b.int
AXIS_SCALE_LOG: _b.int

Extrapolation: _Enum
EXTRAPOLATION_UNSPECIFIED: _b.int
EXTRAPOLATION_EXCLUDED: _b.int
EXTRAPOLATION_CONSTANT: _b.int
EXTRAPOLATION_LINEAR: _b.int

FunctionCombination: _Enum
FUNCTION_COMBINATION_UNSPECIFIED: _b.int
FUNCTION_COMBINATION_SUM: _b.int
FUNCTION_COMBINATION_PRODUCT: _b.int
FUNCTION_COMBINATION_MEAN: _b.int
FUNCTION_COMBINATION_MAXIMUM: _b.int
FUNCTION_COMBINATION_MINIMUM: _b.int
FUNCTION_COMBINATION_JOIN_KEEPING_LEFT: _b.int
FUNCTION_COMBINATION_JOIN_KEEPING_RIGHT: _b.int

ComplexPart: _Enum
COMPLEX_PART_UNSPECIFIED: _b.int
COMPLEX_PART_REAL: _b.int
COMPLEX_PART_IMAGINARY: _b.int
COMPLEX_PART_MODULUS: _b.int
COMPLEX_PART_PHASE: _b.int

Form: _Enum
FORM_UNSPECIFIED: _b.int
FORM_SCALARS: _b.int
FORM_VECTOR: _b.int
FORM_SYMMETRIC_TENSOR: _b.int
FORM_FULL_TENSOR: _b.int
FORM_SHELL: _b.int
FORM_BEAM: _b.int

Nature: _Enum
NATURE_UNSPECIFIED: _b.int
NATURE_STRESS: _b.int
NATURE_STRAIN: _b.int
NATURE_ENGINEERING_STRAIN: _b.int

Axes: _Enum
AXES_UNSPECIFIED: _b.int
AXES_GLOBAL: _b.int
AXES_ELEMENT: _b.int
AXES_BY_ELEMENT_KIND: _b.int

Durability: _Enum
DURABILITY_UNSPECIFIED: _b.int
DURABILITY_DURABLE: _b.int
DURABILITY_SCRATCH: _b.int

ProjectionMethod: _Enum
PROJECTION_METHOD_UNSPECIFIED: _b.int
PROJECTION_METHOD_COLLOCATION: _b.int
PROJECTION_METHOD_CONSERVATIVE: _b.int
PROJECTION_METHOD_SMOOTH: _b.int

Treatment: _Enum
TREATMENT_UNSPECIFIED: _b.int
TREATMENT_DENSITY: _b.int
TREATMENT_PRESSURE: _b.int
TREATMENT_NODAL_FORCES: _b.int

ProjectionProduct: _Enum
PROJECTION_PRODUCT_UNSPECIFIED: _b.int
PROJECTION_PRODUCT_VALUES: _b.int
PROJECTION_PRODUCT_REPORT: _b.int
PROJECTION_PRODUCT_WEIGHTS: _b.int

Derived: _Enum
DERIVED_UNSPECIFIED: _b.int
DERIVED_NORM: _b.int
DERIVED_VON_MISES: _b.int
DERIVED_TRESCA: _b.int
DERIVED_TRACE: _b.int
DERIVED_PRINCIPAL_VALUES: _b.int
DERIVED_PRINCIPAL_DIRECTIONS: _b.int
DERIVED_EQUIVALENTS: _b.int

WaveKind: _Enum
WAVE_KIND_UNSPECIFIED: _b.int
WAVE_KIND_P: _b.int
WAVE_KIND_S: _b.int
WAVE_KIND_SV: _b.int
WAVE_KIND_SH: _b.int

Derivative: _Enum
DERIVATIVE_UNSPECIFIED: _b.int
DERIVATIVE_GRADIENT: _b.int
DERIVATIVE_DIVERGENCE: _b.int
DERIVATIVE_CURL: _b.int

StrainPart: _Enum
STRAIN_PART_UNSPECIFIED: _b.int
STRAIN_PART_TOTAL: _b.int
STRAIN_PART_THERMAL: _b.int
STRAIN_PART_MECHANICAL: _b.int
STRAIN_PART_PLASTIC: _b.int

FileFormat: _Enum
FILE_FORMAT_UNSPECIFIED: _b.int
FILE_FORMAT_MED: _b.int
FILE_FORMAT_MAIL: _b.int
FILE_FORMAT_GMSH: _b.int
FILE_FORMAT_VTU: _b.int
FILE_FORMAT_PVD: _b.int
FILE_FORMAT_INP: _b.int
FILE_FORMAT_FRD: _b.int
FILE_FORMAT_DAT: _b.int
FILE_FORMAT_VTK: _b.int
FILE_FORMAT_VTP: _b.int
FILE_FORMAT_PVTU: _b.int
FILE_FORMAT_VTM: _b.int
FILE_FORMAT_VTKHDF: _b.int
FILE_FORMAT_STL: _b.int
FILE_FORMAT_EXODUS: _b.int
FILE_FORMAT_XDMF: _b.int
FILE_FORMAT_UNV: _b.int
FILE_FORMAT_VTS: _b.int

StepKind: _Enum
STEP_KIND_UNSPECIFIED: _b.int
STEP_KIND_INSTANT: _b.int
STEP_KIND_FREQUENCY: _b.int
STEP_KIND_MODE: _b.int
STEP_KIND_BUCKLING: _b.int

Gaps: _Enum
GAPS_UNSPECIFIED: _b.int
GAPS_ZERO: _b.int
GAPS_REFUSE: _b.int

Card: _Enum
CARD_UNSPECIFIED: _b.int
CARD_TEMPERATURE: _b.int
CARD_INITIAL_TEMPERATURE: _b.int
CARD_PRESSURE: _b.int
CARD_FORCE: _b.int
CARD_DISPLACEMENT: _b.int
CARD_INITIAL_STRESS: _b.int

MeanRule: _Enum
MEAN_RULE_UNSPECIFIED: _b.int
MEAN_RULE_GOODMAN: _b.int
MEAN_RULE_GERBER: _b.int

CountedStress: _Enum
COUNTED_STRESS_UNSPECIFIED: _b.int
COUNTED_STRESS_SIGNED_VON_MISES: _b.int
COUNTED_STRESS_LARGEST_PRINCIPAL: _b.int

GroupPosition: _Enum
GROUP_POSITION_UNSPECIFIED: _b.int
GROUP_POSITION_FIRST: _b.int
GROUP_POSITION_MIDDLE: _b.int
GROUP_POSITION_LAST: _b.int

LocusShape: _Enum
LOCUS_SHAPE_UNSPECIFIED: _b.int
LOCUS_SHAPE_POINT: _b.int
LOCUS_SHAPE_LINE: _b.int
LOCUS_SHAPE_PLANE: _b.int

NodeQuorum: _Enum
NODE_QUORUM_UNSPECIFIED: _b.int
NODE_QUORUM_ANY: _b.int
NODE_QUORUM_ALL: _b.int
NODE_QUORUM_MAJORITY: _b.int
NODE_QUORUM_VERTICES: _b.int

NodeRole: _Enum
NODE_ROLE_UNSPECIFIED: _b.int
NODE_ROLE_VERTEX: _b.int
NODE_ROLE_EDGE: _b.int
NODE_ROLE_CENTRE: _b.int

OrderChange: _Enum
ORDER_CHANGE_UNSPECIFIED: _b.int
ORDER_CHANGE_QUADRATIC: _b.int
ORDER_CHANGE_LINEAR: _b.int
ORDER_CHANGE_HEXA27: _b.int
ORDER_CHANGE_PENTA18: _b.int

PathMeasures: _Enum
PATH_MEASURES_UNSPECIFIED: _b.int
PATH_MEASURES_INVARIANTS: _b.int
PATH_MEASURES_PRINCIPAL: _b.int

PathSummary: _Enum
PATH_SUMMARY_UNSPECIFIED: _b.int
PATH_SUMMARY_LINEAR_FIT: _b.int
PATH_SUMMARY_MEAN: _b.int
PATH_SUMMARY_EXTREMES: _b.int

SectionMethod: _Enum
SECTION_METHOD_UNSPECIFIED: _b.int
SECTION_METHOD_EQUILIBRIUM: _b.int
SECTION_METHOD_INTEGRAL: _b.int
SECTION_METHOD_NODAL_FORCES: _b.int

ShellLevel: _Enum
SHELL_LEVEL_UNSPECIFIED: _b.int
SHELL_LEVEL_BOTTOM: _b.int
SHELL_LEVEL_MIDDLE: _b.int
SHELL_LEVEL_TOP: _b.int
SHELL_LEVEL_ALL: _b.int

TableFormat: _Enum
TABLE_FORMAT_UNSPECIFIED: _b.int
TABLE_FORMAT_CSV: _b.int
TABLE_FORMAT_ASTER: _b.int
TABLE_FORMAT_PLAIN: _b.int
TABLE_FORMAT_FREE: _b.int

RowTest: _Enum
ROW_TEST_UNSPECIFIED: _b.int
ROW_TEST_EQUAL: _b.int
ROW_TEST_NOT_EQUAL: _b.int
ROW_TEST_LESS: _b.int
ROW_TEST_AT_MOST: _b.int
ROW_TEST_GREATER: _b.int
ROW_TEST_AT_LEAST: _b.int
ROW_TEST_EMPTY: _b.int
ROW_TEST_FILLED: _b.int
ROW_TEST_MAXIMUM: _b.int
ROW_TEST_MINIMUM: _b.int
ROW_TEST_MAXIMUM_MAGNITUDE: _b.int
ROW_TEST_MINIMUM_MAGNITUDE: _b.int
ROW_TEST_MATCHES: _b.int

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

class Body(_message.Message):
    model: Ref
    idealization: _b.int
    thickness: _b.float
    per_radian: _b.bool
    def __init__(self, *, model: Ref | None = ..., idealization: _b.int | None = ..., thickness: _b.float | None = ..., per_radian: _b.bool | None = ...) -> None: ...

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

class AssignResultRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    output: Output
    kind: _b.int
    base: Ref
    assignments: _containers.RepeatedCompositeFieldContainer[StepAssignment]
    excitations: _containers.RepeatedCompositeFieldContainer[Excitation]
    behaviours: _containers.RepeatedCompositeFieldContainer[Behaviour]
    stiffness: Ref
    mass: Ref
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., kind: _b.int | None = ..., base: Ref | None = ..., assignments: _abc.Iterable[StepAssignment] | None = ..., excitations: _abc.Iterable[Excitation] | None = ..., behaviours: _abc.Iterable[Behaviour] | None = ..., stiffness: Ref | None = ..., mass: Ref | None = ...) -> None: ...

class AssignResultResponse(_message.Message):
    handle: Handle
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, handle: Handle | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class StepAssignment(_message.Message):
    field_name: _b.str
    field: Ref
    instants: Reals
    frequencies: Reals
    first: _b.int
    last: _b.int
    tolerance: Tolerance
    index: _b.int
    mode: _b.int
    load_case: _b.str
    node_component: NodeComponent
    angle: _b.float
    damping: _b.float
    symmetry: _b.int
    model: Ref
    materials: Ref
    characteristics: Ref
    loads: _containers.RepeatedCompositeFieldContainer[Ref]
    def __init__(self, *, field_name: _b.str | None = ..., field: Ref | None = ..., instants: Reals | None = ..., frequencies: Reals | None = ..., first: _b.int | None = ..., last: _b.int | None = ..., tolerance: Tolerance | None = ..., index: _b.int | None = ..., mode: _b.int | None = ..., load_case: _b.str | None = ..., node_component: NodeComponent | None = ..., angle: _b.float | None = ..., damping: _b.float | None = ..., symmetry: _b.int | None = ..., model: Ref | None = ..., materials: Ref | None = ..., characteristics: Ref | None = ..., loads: _abc.Iterable[Ref] | None = ...) -> None: ...

class Excitation(_message.Message):
    load: Ref
    functions: _containers.MessageMap[_b.str, Ref]
    settings: _containers.ScalarMap[_b.str, _b.str]
    def __init__(self, *, load: Ref | None = ..., functions: _abc.Mapping[_b.str, Ref] | None = ..., settings: _abc.Mapping[_b.str, _b.str] | None = ...) -> None: ...

class Behaviour(_message.Message):
    settings: _containers.ScalarMap[_b.str, _b.str]
    def __init__(self, *, settings: _abc.Mapping[_b.str, _b.str] | None = ...) -> None: ...

class ConcatenateResultsRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    output: Output
    parts: _containers.RepeatedCompositeFieldContainer[ShiftedResult]
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., parts: _abc.Iterable[ShiftedResult] | None = ...) -> None: ...

class ConcatenateResultsResponse(_message.Message):
    handle: Handle
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, handle: Handle | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class ShiftedResult(_message.Message):
    result: Ref
    shift: _b.float
    def __init__(self, *, result: Ref | None = ..., shift: _b.float | None = ...) -> None: ...

class FilterResultRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    output: Output
    result: Ref
    steps: StepFilter
    every: _b.int
    field_names: _containers.RepeatedScalarFieldContainer[_b.str]
    dropped_field_names: _containers.RepeatedScalarFieldContainer[_b.str]
    dropped_steps: StepFilter
    drop_empty_steps: _b.bool
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., result: Ref | None = ..., steps: StepFilter | None = ..., every: _b.int | None = ..., field_names: _abc.Iterable[_b.str] | None = ..., dropped_field_names: _abc.Iterable[_b.str] | None = ..., dropped_steps: StepFilter | None = ..., drop_empty_steps: _b.bool | None = ...) -> None: ...

class FilterResultResponse(_message.Message):
    handle: Handle
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, handle: Handle | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class AttachDerivativeRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    output: Output
    result: Ref
    parameter: _b.str
    derivative: Ref
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., result: Ref | None = ..., parameter: _b.str | None = ..., derivative: Ref | None = ...) -> None: ...

class AttachDerivativeResponse(_message.Message):
    handle: Handle
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, handle: Handle | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class ExtractFieldRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    output: Output
    result: Ref
    field_name: _b.str
    step: StepSelector
    interpolate: _b.bool
    sensitivity: _b.str
    like: Ref
    fill_with_zero: _b.bool
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., result: Ref | None = ..., field_name: _b.str | None = ..., step: StepSelector | None = ..., interpolate: _b.bool | None = ..., sensitivity: _b.str | None = ..., like: Ref | None = ..., fill_with_zero: _b.bool | None = ...) -> None: ...

class ExtractFieldResponse(_message.Message):
    handle: Handle
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, handle: Handle | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class ComputeEnvelopeRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    output: Output
    result: Ref
    field_name: _b.str
    extreme: _b.int
    report: _b.int
    steps: StepFilter
    sensitivity: _b.str
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., result: Ref | None = ..., field_name: _b.str | None = ..., extreme: _b.int | None = ..., report: _b.int | None = ..., steps: StepFilter | None = ..., sensitivity: _b.str | None = ...) -> None: ...

class ComputeEnvelopeResponse(_message.Message):
    handle: Handle
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, handle: Handle | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class ListStepsRequest(_message.Message):
    workspace: _b.str
    result: Ref
    steps: StepFilter
    page_size: _b.int
    page_token: _b.str
    def __init__(self, *, workspace: _b.str | None = ..., result: Ref | None = ..., steps: StepFilter | None = ..., page_size: _b.int | None = ..., page_token: _b.str | None = ...) -> None: ...

class ListStepsResponse(_message.Message):
    steps: _containers.RepeatedCompositeFieldContainer[StepInfo]
    next_page_token: _b.str
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, steps: _abc.Iterable[StepInfo] | None = ..., next_page_token: _b.str | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class StepInfo(_message.Message):
    index: _b.int
    instant: _b.float
    frequency: _b.float
    mode: _b.int
    load_case: _b.str
    node_component: NodeComponent
    angle: _b.float
    damping: _b.float
    symmetry: _b.int
    fields: _containers.MessageMap[_b.str, FieldSummary]
    attachments: _containers.RepeatedCompositeFieldContainer[AttachmentInfo]
    def __init__(self, *, index: _b.int | None = ..., instant: _b.float | None = ..., frequency: _b.float | None = ..., mode: _b.int | None = ..., load_case: _b.str | None = ..., node_component: NodeComponent | None = ..., angle: _b.float | None = ..., damping: _b.float | None = ..., symmetry: _b.int | None = ..., fields: _abc.Mapping[_b.str, FieldSummary] | None = ..., attachments: _abc.Iterable[AttachmentInfo] | None = ...) -> None: ...

class AttachmentInfo(_message.Message):
    role: _b.str
    name: _b.str
    description: _b.str
    settings: _containers.ScalarMap[_b.str, _b.str]
    def __init__(self, *, role: _b.str | None = ..., name: _b.str | None = ..., description: _b.str | None = ..., settings: _abc.Mapping[_b.str, _b.str] | None = ...) -> None: ...

class CombineResultsRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    output: Output
    terms: _containers.RepeatedCompositeFieldContainer[ResultTerm]
    field_names: _containers.RepeatedScalarFieldContainer[_b.str]
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., terms: _abc.Iterable[ResultTerm] | None = ..., field_names: _abc.Iterable[_b.str] | None = ...) -> None: ...

class CombineResultsResponse(_message.Message):
    handle: Handle
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, handle: Handle | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class ResultTerm(_message.Message):
    result: Ref
    coefficient: _b.float
    step: StepSelector
    def __init__(self, *, result: Ref | None = ..., coefficient: _b.float | None = ..., step: StepSelector | None = ...) -> None: ...

class CombineCasesRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    output: Output
    result: Ref
    cases: _containers.MessageMap[_b.str, ResultStep]
    table: Ref
    combinations: _containers.RepeatedCompositeFieldContainer[LoadCombination]
    field_names: _containers.RepeatedScalarFieldContainer[_b.str]
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., result: Ref | None = ..., cases: _abc.Mapping[_b.str, ResultStep] | None = ..., table: Ref | None = ..., combinations: _abc.Iterable[LoadCombination] | None = ..., field_names: _abc.Iterable[_b.str] | None = ...) -> None: ...

class CombineCasesResponse(_message.Message):
    handle: Handle
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, handle: Handle | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class ResultStep(_message.Message):
    result: Ref
    step: StepSelector
    def __init__(self, *, result: Ref | None = ..., step: StepSelector | None = ...) -> None: ...

class LoadCombination(_message.Message):
    name: _b.str
    factors: _containers.ScalarMap[_b.str, _b.float]
    rule: _b.int
    def __init__(self, *, name: _b.str | None = ..., factors: _abc.Mapping[_b.str, _b.float] | None = ..., rule: _b.int | None = ...) -> None: ...

class ComputeGoverningEnvelopeRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    output: Output
    result: Ref
    field_name: _b.str
    component: _b.str
    extreme: _b.int
    with_field_names: _containers.RepeatedScalarFieldContainer[_b.str]
    steps: StepFilter
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., result: Ref | None = ..., field_name: _b.str | None = ..., component: _b.str | None = ..., extreme: _b.int | None = ..., with_field_names: _abc.Iterable[_b.str] | None = ..., steps: StepFilter | None = ...) -> None: ...

class ComputeGoverningEnvelopeResponse(_message.Message):
    handle: Handle
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, handle: Handle | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class TabulateEnvelopeRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    output: Output
    source: Ref
    field_name: _b.str
    components: _containers.RepeatedScalarFieldContainer[_b.str]
    extremes: _containers.RepeatedScalarFieldContainer[_b.int]
    groups: _containers.RepeatedScalarFieldContainer[_b.str]
    every_place: _b.bool
    region: Region
    steps: StepFilter
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., source: Ref | None = ..., field_name: _b.str | None = ..., components: _abc.Iterable[_b.str] | None = ..., extremes: _abc.Iterable[_b.int] | None = ..., groups: _abc.Iterable[_b.str] | None = ..., every_place: _b.bool | None = ..., region: Region | None = ..., steps: StepFilter | None = ...) -> None: ...

class TabulateEnvelopeResponse(_message.Message):
    handle: Handle
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, handle: Handle | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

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

class CellBlock(_message.Message):
    cell_type: _b.str
    nodes: _containers.RepeatedScalarFieldContainer[_b.int]
    def __init__(self, *, cell_type: _b.str | None = ..., nodes: _abc.Iterable[_b.int] | None = ...) -> None: ...

class GroupMembers(_message.Message):
    name: _b.str
    members: _containers.RepeatedScalarFieldContainer[_b.int]
    def __init__(self, *, name: _b.str | None = ..., members: _abc.Iterable[_b.int] | None = ...) -> None: ...

class GroupSize(_message.Message):
    name: _b.str
    size: _b.int
    def __init__(self, *, name: _b.str | None = ..., size: _b.int | None = ...) -> None: ...

class MeshHeader(_message.Message):
    dimension: _b.int
    node_count: _b.int
    cell_count: _b.int
    cell_types: _containers.RepeatedScalarFieldContainer[_b.str]
    connectivity_size: _b.int
    cell_groups: _containers.RepeatedCompositeFieldContainer[GroupSize]
    node_groups: _containers.RepeatedCompositeFieldContainer[GroupSize]
    node_name_bytes: _b.int
    cell_name_bytes: _b.int
    def __init__(self, *, dimension: _b.int | None = ..., node_count: _b.int | None = ..., cell_count: _b.int | None = ..., cell_types: _abc.Iterable[_b.str] | None = ..., connectivity_size: _b.int | None = ..., cell_groups: _abc.Iterable[GroupSize] | None = ..., node_groups: _abc.Iterable[GroupSize] | None = ..., node_name_bytes: _b.int | None = ..., cell_name_bytes: _b.int | None = ...) -> None: ...

class CreateMeshRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    output: Output
    coordinates: _containers.RepeatedScalarFieldContainer[_b.float]
    dimension: _b.int
    cells: _containers.RepeatedCompositeFieldContainer[CellBlock]
    cell_groups: _containers.RepeatedCompositeFieldContainer[GroupMembers]
    node_groups: _containers.RepeatedCompositeFieldContainer[GroupMembers]
    node_names: _containers.RepeatedScalarFieldContainer[_b.str]
    cell_names: _containers.RepeatedScalarFieldContainer[_b.str]
    stored: StoredMeshStream
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., coordinates: _abc.Iterable[_b.float] | None = ..., dimension: _b.int | None = ..., cells: _abc.Iterable[CellBlock] | None = ..., cell_groups: _abc.Iterable[GroupMembers] | None = ..., node_groups: _abc.Iterable[GroupMembers] | None = ..., node_names: _abc.Iterable[_b.str] | None = ..., cell_names: _abc.Iterable[_b.str] | None = ..., stored: StoredMeshStream | None = ...) -> None: ...

class StoredMeshStream(_message.Message):
    header: MeshHeader
    file: Ref
    def __init__(self, *, header: MeshHeader | None = ..., file: Ref | None = ...) -> None: ...

class CreateMeshResponse(_message.Message):
    handle: Handle
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, handle: Handle | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class UploadMeshRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    output: Output
    header: MeshHeader
    data: _b.bytes
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., header: MeshHeader | None = ..., data: _b.bytes | None = ...) -> None: ...

class UploadMeshResponse(_message.Message):
    handle: Handle
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, handle: Handle | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class ReadMeshRequest(_message.Message):
    workspace: _b.str
    mesh: Ref
    def __init__(self, *, workspace: _b.str | None = ..., mesh: Ref | None = ...) -> None: ...

class ReadMeshResponse(_message.Message):
    coordinates: _containers.RepeatedScalarFieldContainer[_b.float]
    dimension: _b.int
    cells: _containers.RepeatedCompositeFieldContainer[CellBlock]
    cell_groups: _containers.RepeatedCompositeFieldContainer[GroupMembers]
    node_groups: _containers.RepeatedCompositeFieldContainer[GroupMembers]
    node_names: _containers.RepeatedScalarFieldContainer[_b.str]
    cell_names: _containers.RepeatedScalarFieldContainer[_b.str]
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, coordinates: _abc.Iterable[_b.float] | None = ..., dimension: _b.int | None = ..., cells: _abc.Iterable[CellBlock] | None = ..., cell_groups: _abc.Iterable[GroupMembers] | None = ..., node_groups: _abc.Iterable[GroupMembers] | None = ..., node_names: _abc.Iterable[_b.str] | None = ..., cell_names: _abc.Iterable[_b.str] | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class DownloadMeshRequest(_message.Message):
    workspace: _b.str
    mesh: Ref
    def __init__(self, *, workspace: _b.str | None = ..., mesh: Ref | None = ...) -> None: ...

class DownloadMeshResponse(_message.Message):
    header: MeshHeader
    data: _b.bytes
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, header: MeshHeader | None = ..., data: _b.bytes | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class FieldHeader(_message.Message):
    entity_count: _b.int
    ids_listed: _b.bool
    counts_listed: _b.bool
    points: _b.int
    sub_points: _b.int
    columns: _containers.RepeatedCompositeFieldContainer[ColumnHeader]
    def __init__(self, *, entity_count: _b.int | None = ..., ids_listed: _b.bool | None = ..., counts_listed: _b.bool | None = ..., points: _b.int | None = ..., sub_points: _b.int | None = ..., columns: _abc.Iterable[ColumnHeader] | None = ...) -> None: ...

class ColumnHeader(_message.Message):
    component: _b.str
    partial: _b.bool
    value_count: _b.int
    def __init__(self, *, component: _b.str | None = ..., partial: _b.bool | None = ..., value_count: _b.int | None = ...) -> None: ...

class ComponentValues(_message.Message):
    component: _b.str
    entities: _containers.RepeatedScalarFieldContainer[_b.int]
    values: _containers.RepeatedScalarFieldContainer[_b.float]
    imaginary: _containers.RepeatedScalarFieldContainer[_b.float]
    def __init__(self, *, component: _b.str | None = ..., entities: _abc.Iterable[_b.int] | None = ..., values: _abc.Iterable[_b.float] | None = ..., imaginary: _abc.Iterable[_b.float] | None = ...) -> None: ...

class CreateFieldRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    output: Output
    target: Target
    columns: _containers.RepeatedCompositeFieldContainer[ComponentValues]
    template: Ref
    sub_points: _b.int
    stored: StoredFieldStream
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., target: Target | None = ..., columns: _abc.Iterable[ComponentValues] | None = ..., template: Ref | None = ..., sub_points: _b.int | None = ..., stored: StoredFieldStream | None = ...) -> None: ...

class StoredFieldStream(_message.Message):
    header: FieldHeader
    file: Ref
    def __init__(self, *, header: FieldHeader | None = ..., file: Ref | None = ...) -> None: ...

class CreateFieldResponse(_message.Message):
    handle: Handle
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, handle: Handle | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class UploadFieldRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    output: Output
    target: Target
    header: FieldHeader
    template: Ref
    data: _b.bytes
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., target: Target | None = ..., header: FieldHeader | None = ..., template: Ref | None = ..., data: _b.bytes | None = ...) -> None: ...

class UploadFieldResponse(_message.Message):
    handle: Handle
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, handle: Handle | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class ReadFieldRequest(_message.Message):
    workspace: _b.str
    source: Ref
    field_name: _b.str
    step: StepSelector
    components: _containers.RepeatedScalarFieldContainer[_b.str]
    region: Region
    def __init__(self, *, workspace: _b.str | None = ..., source: Ref | None = ..., field_name: _b.str | None = ..., step: StepSelector | None = ..., components: _abc.Iterable[_b.str] | None = ..., region: Region | None = ...) -> None: ...

class ReadFieldResponse(_message.Message):
    summary: FieldSummary
    columns: _containers.RepeatedCompositeFieldContainer[ComponentRows]
    functions: _containers.RepeatedScalarFieldContainer[_b.str]
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, summary: FieldSummary | None = ..., columns: _abc.Iterable[ComponentRows] | None = ..., functions: _abc.Iterable[_b.str] | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class ComponentRows(_message.Message):
    component: _b.str
    entities: _containers.RepeatedScalarFieldContainer[_b.int]
    points: _containers.RepeatedScalarFieldContainer[_b.int]
    sub_points: _containers.RepeatedScalarFieldContainer[_b.int]
    values: _containers.RepeatedScalarFieldContainer[_b.float]
    imaginary: _containers.RepeatedScalarFieldContainer[_b.float]
    def __init__(self, *, component: _b.str | None = ..., entities: _abc.Iterable[_b.int] | None = ..., points: _abc.Iterable[_b.int] | None = ..., sub_points: _abc.Iterable[_b.int] | None = ..., values: _abc.Iterable[_b.float] | None = ..., imaginary: _abc.Iterable[_b.float] | None = ...) -> None: ...

class DownloadFieldRequest(_message.Message):
    workspace: _b.str
    source: Ref
    field_name: _b.str
    step: StepSelector
    components: _containers.RepeatedScalarFieldContainer[_b.str]
    region: Region
    def __init__(self, *, workspace: _b.str | None = ..., source: Ref | None = ..., field_name: _b.str | None = ..., step: StepSelector | None = ..., components: _abc.Iterable[_b.str] | None = ..., region: Region | None = ...) -> None: ...

class DownloadFieldResponse(_message.Message):
    summary: FieldSummary
    header: FieldHeader
    functions: _containers.RepeatedScalarFieldContainer[_b.str]
    data: _b.bytes
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, summary: FieldSummary | None = ..., header: FieldHeader | None = ..., functions: _abc.Iterable[_b.str] | None = ..., data: _b.bytes | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class UploadEquationsRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    output: Output
    numbering: Ref
    count: _b.int
    is_complex: _b.bool
    data: _b.bytes
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., numbering: Ref | None = ..., count: _b.int | None = ..., is_complex: _b.bool | None = ..., data: _b.bytes | None = ...) -> None: ...

class UploadEquationsResponse(_message.Message):
    handle: Handle
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, handle: Handle | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class DownloadEquationsRequest(_message.Message):
    workspace: _b.str
    source: Ref
    field_name: _b.str
    step: StepSelector
    def __init__(self, *, workspace: _b.str | None = ..., source: Ref | None = ..., field_name: _b.str | None = ..., step: StepSelector | None = ...) -> None: ...

class DownloadEquationsResponse(_message.Message):
    header: EquationsHeader
    data: _b.bytes
    def __init__(self, *, header: EquationsHeader | None = ..., data: _b.bytes | None = ...) -> None: ...

class EquationsHeader(_message.Message):
    count: _b.int
    components: _containers.RepeatedScalarFieldContainer[_b.str]
    quantity: _b.str
    def __init__(self, *, count: _b.int | None = ..., components: _abc.Iterable[_b.str] | None = ..., quantity: _b.str | None = ...) -> None: ...

class Interpolation(_message.Message):
    abscissa: _b.int
    ordinate: _b.int
    left: _b.int
    right: _b.int
    def __init__(self, *, abscissa: _b.int | None = ..., ordinate: _b.int | None = ..., left: _b.int | None = ..., right: _b.int | None = ...) -> None: ...

class Curve(_message.Message):
    abscissas: Reals
    ordinates: Reals
    interpolation: Interpolation
    def __init__(self, *, abscissas: Reals | None = ..., ordinates: Reals | None = ..., interpolation: Interpolation | None = ...) -> None: ...

class CreateConstantRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    output: Output
    value: _b.float
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., value: _b.float | None = ...) -> None: ...

class CreateConstantResponse(_message.Message):
    handle: Handle
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, handle: Handle | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class CreateFunctionRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    output: Output
    parameter: _b.str
    abscissas: Reals
    ordinates: Reals
    interpolation: Interpolation
    sort: _b.bool
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., parameter: _b.str | None = ..., abscissas: Reals | None = ..., ordinates: Reals | None = ..., interpolation: Interpolation | None = ..., sort: _b.bool | None = ...) -> None: ...

class CreateFunctionResponse(_message.Message):
    handle: Handle
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, handle: Handle | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class CreateFunctionFamilyRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    output: Output
    parameter: _b.str
    member_parameter: _b.str
    members: _containers.RepeatedCompositeFieldContainer[FamilyMember]
    interpolation: Interpolation
    sort: _b.bool
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., parameter: _b.str | None = ..., member_parameter: _b.str | None = ..., members: _abc.Iterable[FamilyMember] | None = ..., interpolation: Interpolation | None = ..., sort: _b.bool | None = ...) -> None: ...

class CreateFunctionFamilyResponse(_message.Message):
    handle: Handle
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, handle: Handle | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class FamilyMember(_message.Message):
    value: _b.float
    function: Ref
    curve: Curve
    def __init__(self, *, value: _b.float | None = ..., function: Ref | None = ..., curve: Curve | None = ...) -> None: ...

class CreateFormulaRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    output: Output
    expression: _b.str
    parameters: _containers.RepeatedScalarFieldContainer[_b.str]
    constants: _containers.ScalarMap[_b.str, _b.float]
    lists: _containers.MessageMap[_b.str, Reals]
    functions: _containers.MessageMap[_b.str, Ref]
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., expression: _b.str | None = ..., parameters: _abc.Iterable[_b.str] | None = ..., constants: _abc.Mapping[_b.str, _b.float] | None = ..., lists: _abc.Mapping[_b.str, Reals] | None = ..., functions: _abc.Mapping[_b.str, Ref] | None = ...) -> None: ...

class CreateFormulaResponse(_message.Message):
    handle: Handle
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, handle: Handle | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class TabulateFunctionRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    output: Output
    function: Ref
    first: Sampling
    second: Sampling
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., function: Ref | None = ..., first: Sampling | None = ..., second: Sampling | None = ...) -> None: ...

class TabulateFunctionResponse(_message.Message):
    handle: Handle
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, handle: Handle | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class Sampling(_message.Message):
    values: Reals
    parameter: _b.str
    interpolation: Interpolation
    def __init__(self, *, values: Reals | None = ..., parameter: _b.str | None = ..., interpolation: Interpolation | None = ...) -> None: ...

class CombineFunctionsRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    output: Output
    terms: _containers.RepeatedCompositeFieldContainer[FunctionTerm]
    combination: _b.int
    abscissas: Reals
    parameter: _b.str
    interpolation: Interpolation
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., terms: _abc.Iterable[FunctionTerm] | None = ..., combination: _b.int | None = ..., abscissas: Reals | None = ..., parameter: _b.str | None = ..., interpolation: Interpolation | None = ...) -> None: ...

class CombineFunctionsResponse(_message.Message):
    handle: Handle
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, handle: Handle | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class FunctionTerm(_message.Message):
    function: Ref
    coefficient: _b.float
    def __init__(self, *, function: Ref | None = ..., coefficient: _b.float | None = ...) -> None: ...

class TransformFunctionRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    output: Output
    function: Ref
    integral_from: _b.float
    derivative: _b.bool
    magnitude: _b.bool
    power: _b.float
    outer: Ref
    parameter: _b.str
    interpolation: Interpolation
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., function: Ref | None = ..., integral_from: _b.float | None = ..., derivative: _b.bool | None = ..., magnitude: _b.bool | None = ..., power: _b.float | None = ..., outer: Ref | None = ..., parameter: _b.str | None = ..., interpolation: Interpolation | None = ...) -> None: ...

class TransformFunctionResponse(_message.Message):
    handle: Handle
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, handle: Handle | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class SummarizeFunctionRequest(_message.Message):
    workspace: _b.str
    function: Ref
    start: _b.float
    end: _b.float
    def __init__(self, *, workspace: _b.str | None = ..., function: Ref | None = ..., start: _b.float | None = ..., end: _b.float | None = ...) -> None: ...

class SummarizeFunctionResponse(_message.Message):
    start: _b.float
    end: _b.float
    minimum: _b.float
    minimum_at: _containers.RepeatedScalarFieldContainer[_b.float]
    maximum: _b.float
    maximum_at: _containers.RepeatedScalarFieldContainer[_b.float]
    mean: _b.float
    root_mean_square: _b.float
    standard_deviation: _b.float
    def __init__(self, *, start: _b.float | None = ..., end: _b.float | None = ..., minimum: _b.float | None = ..., minimum_at: _abc.Iterable[_b.float] | None = ..., maximum: _b.float | None = ..., maximum_at: _abc.Iterable[_b.float] | None = ..., mean: _b.float | None = ..., root_mean_square: _b.float | None = ..., standard_deviation: _b.float | None = ...) -> None: ...

class CallFunctionRequest(_message.Message):
    workspace: _b.str
    function: Ref
    arguments: _containers.MessageMap[_b.str, Reals]
    as_in_formula: _b.bool
    def __init__(self, *, workspace: _b.str | None = ..., function: Ref | None = ..., arguments: _abc.Mapping[_b.str, Reals] | None = ..., as_in_formula: _b.bool | None = ...) -> None: ...

class CallFunctionResponse(_message.Message):
    values: _containers.RepeatedScalarFieldContainer[_b.float]
    def __init__(self, *, values: _abc.Iterable[_b.float] | None = ...) -> None: ...

class GetFunctionRequest(_message.Message):
    workspace: _b.str
    function: Ref
    def __init__(self, *, workspace: _b.str | None = ..., function: Ref | None = ...) -> None: ...

class GetFunctionResponse(_message.Message):
    parameters: _containers.RepeatedScalarFieldContainer[_b.str]
    constant: _b.float
    curve: Curve
    family: FamilyDefinition
    formula: FormulaDefinition
    def __init__(self, *, parameters: _abc.Iterable[_b.str] | None = ..., constant: _b.float | None = ..., curve: Curve | None = ..., family: FamilyDefinition | None = ..., formula: FormulaDefinition | None = ...) -> None: ...

class FamilyDefinition(_message.Message):
    members: _containers.RepeatedCompositeFieldContainer[FamilyMember]
    interpolation: Interpolation
    def __init__(self, *, members: _abc.Iterable[FamilyMember] | None = ..., interpolation: Interpolation | None = ...) -> None: ...

class FormulaDefinition(_message.Message):
    expression: _b.str
    constants: _containers.ScalarMap[_b.str, _b.float]
    lists: _containers.MessageMap[_b.str, Reals]
    functions: _containers.ScalarMap[_b.str, _b.str]
    def __init__(self, *, expression: _b.str | None = ..., constants: _abc.Mapping[_b.str, _b.float] | None = ..., lists: _abc.Mapping[_b.str, Reals] | None = ..., functions: _abc.Mapping[_b.str, _b.str] | None = ...) -> None: ...

class CreateListRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    output: Output
    values: _containers.RepeatedScalarFieldContainer[_b.float]
    intervals: _containers.RepeatedCompositeFieldContainer[ListInterval]
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., values: _abc.Iterable[_b.float] | None = ..., intervals: _abc.Iterable[ListInterval] | None = ...) -> None: ...

class CreateListResponse(_message.Message):
    handle: Handle
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, handle: Handle | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class ListInterval(_message.Message):
    until: _b.float
    count: _b.int
    step: _b.float
    def __init__(self, *, until: _b.float | None = ..., count: _b.int | None = ..., step: _b.float | None = ...) -> None: ...

class ReadListRequest(_message.Message):
    workspace: _b.str
    list: Ref
    def __init__(self, *, workspace: _b.str | None = ..., list: Ref | None = ...) -> None: ...

class ReadListResponse(_message.Message):
    values: _containers.RepeatedScalarFieldContainer[_b.float]
    def __init__(self, *, values: _abc.Iterable[_b.float] | None = ...) -> None: ...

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
    new_field_name: _b.str
    steps: StepFilter
    base: Ref
    field_names: _containers.RepeatedScalarFieldContainer[_b.str]
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., target: Target | None = ..., pieces: _abc.Iterable[Piece] | None = ..., new_field_name: _b.str | None = ..., steps: StepFilter | None = ..., base: Ref | None = ..., field_names: _abc.Iterable[_b.str] | None = ...) -> None: ...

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
    new_field_name: _b.str
    steps: StepFilter
    base: Ref
    field_names: _containers.RepeatedScalarFieldContainer[_b.str]
    offset: _b.float
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., terms: _abc.Iterable[Term] | None = ..., new_field_name: _b.str | None = ..., steps: StepFilter | None = ..., base: Ref | None = ..., field_names: _abc.Iterable[_b.str] | None = ..., offset: _b.float | None = ...) -> None: ...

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
    field_names: _containers.RepeatedScalarFieldContainer[_b.str]
    new_field_name: _b.str
    steps: StepFilter
    base: Ref
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., functions: Ref | None = ..., parameters: _abc.Iterable[Ref] | None = ..., field_names: _abc.Iterable[_b.str] | None = ..., new_field_name: _b.str | None = ..., steps: StepFilter | None = ..., base: Ref | None = ...) -> None: ...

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
    new_field_name: _b.str
    steps: StepFilter
    base: Ref
    across_folds: _b.bool
    region: Region
    beam_ends: _b.bool
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., source: Ref | None = ..., target: Target | None = ..., field_name: _b.str | None = ..., new_field_name: _b.str | None = ..., steps: StepFilter | None = ..., base: Ref | None = ..., across_folds: _b.bool | None = ..., region: Region | None = ..., beam_ends: _b.bool | None = ...) -> None: ...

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
    field_name: _b.str
    new_field_name: _b.str
    steps: StepFilter
    base: Ref
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., field: Ref | None = ..., field_name: _b.str | None = ..., new_field_name: _b.str | None = ..., steps: StepFilter | None = ..., base: Ref | None = ...) -> None: ...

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
    field_name: _b.str
    new_field_name: _b.str
    steps: StepFilter
    base: Ref
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., field: Ref | None = ..., part: _b.int | None = ..., field_name: _b.str | None = ..., new_field_name: _b.str | None = ..., steps: StepFilter | None = ..., base: Ref | None = ...) -> None: ...

class TakeComplexPartResponse(_message.Message):
    handle: Handle
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, handle: Handle | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class DeclareComponentsRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    output: Output
    source: Ref
    declarations: _containers.RepeatedCompositeFieldContainer[Declaration]
    field_name: _b.str
    new_field_name: _b.str
    steps: StepFilter
    base: Ref
    kept_components: _containers.RepeatedScalarFieldContainer[_b.str]
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., source: Ref | None = ..., declarations: _abc.Iterable[Declaration] | None = ..., field_name: _b.str | None = ..., new_field_name: _b.str | None = ..., steps: StepFilter | None = ..., base: Ref | None = ..., kept_components: _abc.Iterable[_b.str] | None = ...) -> None: ...

class DeclareComponentsResponse(_message.Message):
    handle: Handle
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, handle: Handle | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class Declaration(_message.Message):
    components: _containers.RepeatedScalarFieldContainer[_b.str]
    form: _b.int
    nature: _b.int
    axes: _b.int
    unit: _b.str
    def __init__(self, *, components: _abc.Iterable[_b.str] | None = ..., form: _b.int | None = ..., nature: _b.int | None = ..., axes: _b.int | None = ..., unit: _b.str | None = ...) -> None: ...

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

class Workspace(_message.Message):
    name: _b.str
    durability: _b.int
    versions_kept: _b.int
    lease_seconds: _b.float
    def __init__(self, *, name: _b.str | None = ..., durability: _b.int | None = ..., versions_kept: _b.int | None = ..., lease_seconds: _b.float | None = ...) -> None: ...

class CreateWorkspaceRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    durability: _b.int
    versions_kept: _b.int
    lease_seconds: _b.float
    allow_existing: _b.bool
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., durability: _b.int | None = ..., versions_kept: _b.int | None = ..., lease_seconds: _b.float | None = ..., allow_existing: _b.bool | None = ...) -> None: ...

class CreateWorkspaceResponse(_message.Message):
    workspace: Workspace
    def __init__(self, *, workspace: Workspace | None = ...) -> None: ...

class GetWorkspaceRequest(_message.Message):
    workspace: _b.str
    def __init__(self, *, workspace: _b.str | None = ...) -> None: ...

class GetWorkspaceResponse(_message.Message):
    workspace: Workspace
    def __init__(self, *, workspace: Workspace | None = ...) -> None: ...

class ListWorkspacesRequest(_message.Message):
    page_size: _b.int
    page_token: _b.str
    def __init__(self, *, page_size: _b.int | None = ..., page_token: _b.str | None = ...) -> None: ...

class ListWorkspacesResponse(_message.Message):
    workspaces: _containers.RepeatedCompositeFieldContainer[Workspace]
    next_page_token: _b.str
    def __init__(self, *, workspaces: _abc.Iterable[Workspace] | None = ..., next_page_token: _b.str | None = ...) -> None: ...

class UpdateWorkspaceRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    versions_kept: _b.int
    lease_seconds: _b.float
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., versions_kept: _b.int | None = ..., lease_seconds: _b.float | None = ...) -> None: ...

class UpdateWorkspaceResponse(_message.Message):
    workspace: Workspace
    def __init__(self, *, workspace: Workspace | None = ...) -> None: ...

class DeleteWorkspaceRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    force: _b.bool
    allow_missing: _b.bool
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., force: _b.bool | None = ..., allow_missing: _b.bool | None = ...) -> None: ...

class DeleteWorkspaceResponse(_message.Message):
    def __init__(self) -> None: ...

class ConceptVersion(_message.Message):
    handle: Handle
    operation: _b.str
    inputs: _containers.RepeatedCompositeFieldContainer[Ref]
    meshes: _containers.RepeatedCompositeFieldContainer[Ref]
    create_time: _b.str
    pinned: _b.bool
    request_id: _b.str
    def __init__(self, *, handle: Handle | None = ..., operation: _b.str | None = ..., inputs: _abc.Iterable[Ref] | None = ..., meshes: _abc.Iterable[Ref] | None = ..., create_time: _b.str | None = ..., pinned: _b.bool | None = ..., request_id: _b.str | None = ...) -> None: ...

class GetConceptRequest(_message.Message):
    workspace: _b.str
    concept: Ref
    def __init__(self, *, workspace: _b.str | None = ..., concept: Ref | None = ...) -> None: ...

class GetConceptResponse(_message.Message):
    concept: ConceptVersion
    def __init__(self, *, concept: ConceptVersion | None = ...) -> None: ...

class ListConceptsRequest(_message.Message):
    workspace: _b.str
    prefix: _b.str
    kind: _b.int
    page_size: _b.int
    page_token: _b.str
    def __init__(self, *, workspace: _b.str | None = ..., prefix: _b.str | None = ..., kind: _b.int | None = ..., page_size: _b.int | None = ..., page_token: _b.str | None = ...) -> None: ...

class ListConceptsResponse(_message.Message):
    handles: _containers.RepeatedCompositeFieldContainer[Handle]
    next_page_token: _b.str
    def __init__(self, *, handles: _abc.Iterable[Handle] | None = ..., next_page_token: _b.str | None = ...) -> None: ...

class CopyConceptRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    output: Output
    source: Ref
    same_mesh: _b.bool
    only_mesh: _b.bool
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., source: Ref | None = ..., same_mesh: _b.bool | None = ..., only_mesh: _b.bool | None = ...) -> None: ...

class CopyConceptResponse(_message.Message):
    handle: Handle
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, handle: Handle | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class DeleteConceptsRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    concepts: _containers.RepeatedCompositeFieldContainer[Ref]
    allow_missing: _b.bool
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., concepts: _abc.Iterable[Ref] | None = ..., allow_missing: _b.bool | None = ...) -> None: ...

class DeleteConceptsResponse(_message.Message):
    deleted: _containers.RepeatedCompositeFieldContainer[Ref]
    def __init__(self, *, deleted: _abc.Iterable[Ref] | None = ...) -> None: ...

class ListVersionsRequest(_message.Message):
    workspace: _b.str
    name: _b.str
    page_size: _b.int
    page_token: _b.str
    def __init__(self, *, workspace: _b.str | None = ..., name: _b.str | None = ..., page_size: _b.int | None = ..., page_token: _b.str | None = ...) -> None: ...

class ListVersionsResponse(_message.Message):
    versions: _containers.RepeatedCompositeFieldContainer[ConceptVersion]
    next_page_token: _b.str
    def __init__(self, *, versions: _abc.Iterable[ConceptVersion] | None = ..., next_page_token: _b.str | None = ...) -> None: ...

class PinVersionRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    concept: Ref
    unpin: _b.bool
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., concept: Ref | None = ..., unpin: _b.bool | None = ...) -> None: ...

class PinVersionResponse(_message.Message):
    handle: Handle
    def __init__(self, *, handle: Handle | None = ...) -> None: ...

class RestoreVersionRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    concept: Ref
    if_version: _b.int
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., concept: Ref | None = ..., if_version: _b.int | None = ...) -> None: ...

class RestoreVersionResponse(_message.Message):
    handle: Handle
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, handle: Handle | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class WatchRequest(_message.Message):
    workspace: _b.str
    existing: _b.bool
    progress_only: _b.bool
    def __init__(self, *, workspace: _b.str | None = ..., existing: _b.bool | None = ..., progress_only: _b.bool | None = ...) -> None: ...

class WatchResponse(_message.Message):
    started: WatchStarted
    published: Handle
    deleted: Ref
    progress: OperationProgress
    def __init__(self, *, started: WatchStarted | None = ..., published: Handle | None = ..., deleted: Ref | None = ..., progress: OperationProgress | None = ...) -> None: ...

class WatchStarted(_message.Message):
    def __init__(self) -> None: ...

class OperationProgress(_message.Message):
    operation_id: _b.int
    operation: _b.str
    request_id: _b.str
    output: _b.str
    done: _b.int
    total: _b.int
    finished: _b.bool
    def __init__(self, *, operation_id: _b.int | None = ..., operation: _b.str | None = ..., request_id: _b.str | None = ..., output: _b.str | None = ..., done: _b.int | None = ..., total: _b.int | None = ..., finished: _b.bool | None = ...) -> None: ...

class Xyz(_message.Message):
    x: _b.float
    y: _b.float
    z: _b.float
    def __init__(self, *, x: _b.float | None = ..., y: _b.float | None = ..., z: _b.float | None = ...) -> None: ...

class DescribeRequest(_message.Message):
    workspace: _b.str
    concept: Ref
    field_name: _b.str
    def __init__(self, *, workspace: _b.str | None = ..., concept: Ref | None = ..., field_name: _b.str | None = ...) -> None: ...

class DescribeResponse(_message.Message):
    concept: ConceptVersion
    mesh: MeshDescription
    components: _containers.RepeatedCompositeFieldContainer[ComponentDescription]
    modelisations: _containers.RepeatedScalarFieldContainer[_b.str]
    steps: _containers.RepeatedCompositeFieldContainer[StepInfo]
    next_steps_page_token: _b.str
    structures: _containers.RepeatedCompositeFieldContainer[StructureDescription]
    def __init__(self, *, concept: ConceptVersion | None = ..., mesh: MeshDescription | None = ..., components: _abc.Iterable[ComponentDescription] | None = ..., modelisations: _abc.Iterable[_b.str] | None = ..., steps: _abc.Iterable[StepInfo] | None = ..., next_steps_page_token: _b.str | None = ..., structures: _abc.Iterable[StructureDescription] | None = ...) -> None: ...

class MeshDescription(_message.Message):
    stored: Ref
    summary: MeshSummary
    cell_counts: _containers.ScalarMap[_b.str, _b.int]
    cell_groups: _containers.RepeatedCompositeFieldContainer[GroupDescription]
    node_groups: _containers.RepeatedCompositeFieldContainer[GroupDescription]
    lowest: Xyz
    highest: Xyz
    def __init__(self, *, stored: Ref | None = ..., summary: MeshSummary | None = ..., cell_counts: _abc.Mapping[_b.str, _b.int] | None = ..., cell_groups: _abc.Iterable[GroupDescription] | None = ..., node_groups: _abc.Iterable[GroupDescription] | None = ..., lowest: Xyz | None = ..., highest: Xyz | None = ...) -> None: ...

class GroupDescription(_message.Message):
    name: _b.str
    size: _b.int
    dimension: _b.int
    position: Xyz
    def __init__(self, *, name: _b.str | None = ..., size: _b.int | None = ..., dimension: _b.int | None = ..., position: Xyz | None = ...) -> None: ...

class ComponentDescription(_message.Message):
    name: _b.str
    entity_count: _b.int
    unit: _b.str
    def __init__(self, *, name: _b.str | None = ..., entity_count: _b.int | None = ..., unit: _b.str | None = ...) -> None: ...

class StructureDescription(_message.Message):
    form: _b.int
    components: _containers.RepeatedScalarFieldContainer[_b.str]
    nature: _b.int
    axes: _b.int
    guessed: _b.bool
    def __init__(self, *, form: _b.int | None = ..., components: _abc.Iterable[_b.str] | None = ..., nature: _b.int | None = ..., axes: _b.int | None = ..., guessed: _b.bool | None = ...) -> None: ...

class ComputeStatisticsRequest(_message.Message):
    workspace: _b.str
    source: Ref
    field_name: _b.str
    steps: StepFilter
    components: _containers.RepeatedScalarFieldContainer[_b.str]
    region: Region
    integrate: _b.bool
    bins: _b.int
    def __init__(self, *, workspace: _b.str | None = ..., source: Ref | None = ..., field_name: _b.str | None = ..., steps: StepFilter | None = ..., components: _abc.Iterable[_b.str] | None = ..., region: Region | None = ..., integrate: _b.bool | None = ..., bins: _b.int | None = ...) -> None: ...

class ComputeStatisticsResponse(_message.Message):
    step: StepLabel
    components: _containers.RepeatedCompositeFieldContainer[ComponentStatistics]
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    load_case: _b.str
    is_integer: _b.bool
    def __init__(self, *, step: StepLabel | None = ..., components: _abc.Iterable[ComponentStatistics] | None = ..., warnings: _abc.Iterable[Warning] | None = ..., load_case: _b.str | None = ..., is_integer: _b.bool | None = ...) -> None: ...

class StepLabel(_message.Message):
    index: _b.int
    instant: _b.float
    frequency: _b.float
    mode: _b.int
    def __init__(self, *, index: _b.int | None = ..., instant: _b.float | None = ..., frequency: _b.float | None = ..., mode: _b.int | None = ...) -> None: ...

class ComponentStatistics(_message.Message):
    name: _b.str
    count: _b.int
    minimum: PlacedValue
    maximum: PlacedValue
    sum: _b.float
    sum_of_magnitudes: _b.float
    mean: _b.float
    integral: _b.float
    measure: _b.float
    weighted_mean: _b.float
    histogram: _containers.RepeatedScalarFieldContainer[_b.int]
    def __init__(self, *, name: _b.str | None = ..., count: _b.int | None = ..., minimum: PlacedValue | None = ..., maximum: PlacedValue | None = ..., sum: _b.float | None = ..., sum_of_magnitudes: _b.float | None = ..., mean: _b.float | None = ..., integral: _b.float | None = ..., measure: _b.float | None = ..., weighted_mean: _b.float | None = ..., histogram: _abc.Iterable[_b.int] | None = ...) -> None: ...

class PlacedValue(_message.Message):
    value: _b.float
    entity: _b.int
    entity_name: _b.str
    point: _b.int
    sub_point: _b.int
    position: Xyz
    def __init__(self, *, value: _b.float | None = ..., entity: _b.int | None = ..., entity_name: _b.str | None = ..., point: _b.int | None = ..., sub_point: _b.int | None = ..., position: Xyz | None = ...) -> None: ...

class ProbeRequest(_message.Message):
    workspace: _b.str
    source: Ref
    field_name: _b.str
    steps: StepFilter
    components: _containers.RepeatedScalarFieldContainer[_b.str]
    region: Region
    points: _containers.RepeatedCompositeFieldContainer[Xyz]
    packed_points: _b.bytes
    line: ProbeLine
    node_groups: _containers.RepeatedScalarFieldContainer[_b.str]
    reach: _b.float
    def __init__(self, *, workspace: _b.str | None = ..., source: Ref | None = ..., field_name: _b.str | None = ..., steps: StepFilter | None = ..., components: _abc.Iterable[_b.str] | None = ..., region: Region | None = ..., points: _abc.Iterable[Xyz] | None = ..., packed_points: _b.bytes | None = ..., line: ProbeLine | None = ..., node_groups: _abc.Iterable[_b.str] | None = ..., reach: _b.float | None = ...) -> None: ...

class ProbeLine(_message.Message):
    start: Xyz
    end: Xyz
    point_count: _b.int
    def __init__(self, *, start: Xyz | None = ..., end: Xyz | None = ..., point_count: _b.int | None = ...) -> None: ...

class ProbeResponse(_message.Message):
    step: StepLabel
    components: _containers.RepeatedScalarFieldContainer[_b.str]
    first_point: _b.int
    cells: _containers.RepeatedScalarFieldContainer[_b.int]
    values: _containers.RepeatedScalarFieldContainer[_b.float]
    positions: _containers.RepeatedCompositeFieldContainer[Xyz]
    distances: _containers.RepeatedScalarFieldContainer[_b.float]
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    imaginary: _containers.RepeatedScalarFieldContainer[_b.float]
    def __init__(self, *, step: StepLabel | None = ..., components: _abc.Iterable[_b.str] | None = ..., first_point: _b.int | None = ..., cells: _abc.Iterable[_b.int] | None = ..., values: _abc.Iterable[_b.float] | None = ..., positions: _abc.Iterable[Xyz] | None = ..., distances: _abc.Iterable[_b.float] | None = ..., warnings: _abc.Iterable[Warning] | None = ..., imaginary: _abc.Iterable[_b.float] | None = ...) -> None: ...

class ProjectFieldRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    output: Output
    source: Ref
    onto: Ref
    source_support: Ref
    field_names: _containers.RepeatedScalarFieldContainer[_b.str]
    steps: StepFilter
    pairs: _containers.RepeatedCompositeFieldContainer[ProjectionPair]
    dimension: _b.int
    max_distance: _b.float
    warning_distance: _b.float
    fill_value: _b.float
    source_map: _containers.RepeatedCompositeFieldContainer[Ref]
    target_map: _containers.RepeatedCompositeFieldContainer[Ref]
    method: _b.int
    treat_as: _b.int
    source_scale: _b.float
    source_translation: Xyz
    gives: _b.int
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., source: Ref | None = ..., onto: Ref | None = ..., source_support: Ref | None = ..., field_names: _abc.Iterable[_b.str] | None = ..., steps: StepFilter | None = ..., pairs: _abc.Iterable[ProjectionPair] | None = ..., dimension: _b.int | None = ..., max_distance: _b.float | None = ..., warning_distance: _b.float | None = ..., fill_value: _b.float | None = ..., source_map: _abc.Iterable[Ref] | None = ..., target_map: _abc.Iterable[Ref] | None = ..., method: _b.int | None = ..., treat_as: _b.int | None = ..., source_scale: _b.float | None = ..., source_translation: Xyz | None = ..., gives: _b.int | None = ...) -> None: ...

class ProjectFieldResponse(_message.Message):
    handle: Handle
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, handle: Handle | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class ProjectionPair(_message.Message):
    source: Region
    target: Region
    dimension: _b.int
    source_map: _containers.RepeatedCompositeFieldContainer[Ref]
    target_map: _containers.RepeatedCompositeFieldContainer[Ref]
    def __init__(self, *, source: Region | None = ..., target: Region | None = ..., dimension: _b.int | None = ..., source_map: _abc.Iterable[Ref] | None = ..., target_map: _abc.Iterable[Ref] | None = ...) -> None: ...

class DeriveFieldRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    output: Output
    source: Ref
    derived: _b.int
    components: _containers.RepeatedScalarFieldContainer[_b.str]
    field_name: _b.str
    new_field_name: _b.str
    steps: StepFilter
    base: Ref
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., source: Ref | None = ..., derived: _b.int | None = ..., components: _abc.Iterable[_b.str] | None = ..., field_name: _b.str | None = ..., new_field_name: _b.str | None = ..., steps: StepFilter | None = ..., base: Ref | None = ...) -> None: ...

class DeriveFieldResponse(_message.Message):
    handle: Handle
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, handle: Handle | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class ChangeFrameRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    output: Output
    source: Ref
    rotated: RotatedFrame
    cylindrical: CylindricalFrame
    sets: _containers.RepeatedCompositeFieldContainer[ComponentSet]
    region: Region
    field_name: _b.str
    new_field_name: _b.str
    steps: StepFilter
    base: Ref
    as_global: _b.bool
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., source: Ref | None = ..., rotated: RotatedFrame | None = ..., cylindrical: CylindricalFrame | None = ..., sets: _abc.Iterable[ComponentSet] | None = ..., region: Region | None = ..., field_name: _b.str | None = ..., new_field_name: _b.str | None = ..., steps: StepFilter | None = ..., base: Ref | None = ..., as_global: _b.bool | None = ...) -> None: ...

class ChangeFrameResponse(_message.Message):
    handle: Handle
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, handle: Handle | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class RotatedFrame(_message.Message):
    angles: _containers.RepeatedScalarFieldContainer[_b.float]
    x_axis: Xyz
    y_axis: Xyz
    def __init__(self, *, angles: _abc.Iterable[_b.float] | None = ..., x_axis: Xyz | None = ..., y_axis: Xyz | None = ...) -> None: ...

class CylindricalFrame(_message.Message):
    origin: Xyz
    axis: Xyz
    axial_second: _b.bool
    def __init__(self, *, origin: Xyz | None = ..., axis: Xyz | None = ..., axial_second: _b.bool | None = ...) -> None: ...

class ComponentSet(_message.Message):
    components: _containers.RepeatedScalarFieldContainer[_b.str]
    def __init__(self, *, components: _abc.Iterable[_b.str] | None = ...) -> None: ...

class CalculateRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    output: Output
    inputs: _containers.MessageMap[_b.str, CalculatorInput]
    formulas: _containers.RepeatedCompositeFieldContainer[CalculatorFormula]
    quantity: _b.str
    new_field_name: _b.str
    steps: StepFilter
    base: Ref
    functions: _containers.MessageMap[_b.str, Ref]
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., inputs: _abc.Mapping[_b.str, CalculatorInput] | None = ..., formulas: _abc.Iterable[CalculatorFormula] | None = ..., quantity: _b.str | None = ..., new_field_name: _b.str | None = ..., steps: StepFilter | None = ..., base: Ref | None = ..., functions: _abc.Mapping[_b.str, Ref] | None = ...) -> None: ...

class CalculateResponse(_message.Message):
    handle: Handle
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, handle: Handle | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class CalculatorInput(_message.Message):
    source: Ref
    field_name: _b.str
    def __init__(self, *, source: Ref | None = ..., field_name: _b.str | None = ...) -> None: ...

class CalculatorFormula(_message.Message):
    component: _b.str
    expression: _b.str
    def __init__(self, *, component: _b.str | None = ..., expression: _b.str | None = ...) -> None: ...

class AverageFieldRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    output: Output
    source: Ref
    region: Region
    skip_skin: _b.bool
    separate_groups: _containers.RepeatedScalarFieldContainer[_b.str]
    jump: _b.bool
    field_name: _b.str
    new_field_name: _b.str
    steps: StepFilter
    base: Ref
    across_folds: _b.bool
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., source: Ref | None = ..., region: Region | None = ..., skip_skin: _b.bool | None = ..., separate_groups: _abc.Iterable[_b.str] | None = ..., jump: _b.bool | None = ..., field_name: _b.str | None = ..., new_field_name: _b.str | None = ..., steps: StepFilter | None = ..., base: Ref | None = ..., across_folds: _b.bool | None = ...) -> None: ...

class AverageFieldResponse(_message.Message):
    handle: Handle
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, handle: Handle | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class DownloadSurfaceRequest(_message.Message):
    workspace: _b.str
    mesh: Ref
    region: Region
    def __init__(self, *, workspace: _b.str | None = ..., mesh: Ref | None = ..., region: Region | None = ...) -> None: ...

class DownloadSurfaceResponse(_message.Message):
    vertex_count: _b.int
    triangle_count: _b.int
    segment_count: _b.int
    positions: _b.bytes
    nodes: _b.bytes
    triangles: _b.bytes
    segments: _b.bytes
    cells: _b.bytes
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, vertex_count: _b.int | None = ..., triangle_count: _b.int | None = ..., segment_count: _b.int | None = ..., positions: _b.bytes | None = ..., nodes: _b.bytes | None = ..., triangles: _b.bytes | None = ..., segments: _b.bytes | None = ..., cells: _b.bytes | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class DownloadSurfaceValuesRequest(_message.Message):
    workspace: _b.str
    source: Ref
    field_name: _b.str
    step: StepSelector
    components: _containers.RepeatedScalarFieldContainer[_b.str]
    with_norm: _b.bool
    region: Region
    def __init__(self, *, workspace: _b.str | None = ..., source: Ref | None = ..., field_name: _b.str | None = ..., step: StepSelector | None = ..., components: _abc.Iterable[_b.str] | None = ..., with_norm: _b.bool | None = ..., region: Region | None = ...) -> None: ...

class DownloadSurfaceValuesResponse(_message.Message):
    component: _b.str
    per_cell: _b.bool
    values: _b.bytes
    minimum: _b.float
    maximum: _b.float
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, component: _b.str | None = ..., per_cell: _b.bool | None = ..., values: _b.bytes | None = ..., minimum: _b.float | None = ..., maximum: _b.float | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class Property(_message.Message):
    name: _b.str
    region: Region
    settings: _containers.ScalarMap[_b.str, _b.str]
    def __init__(self, *, name: _b.str | None = ..., region: Region | None = ..., settings: _abc.Mapping[_b.str, _b.str] | None = ...) -> None: ...

class DefineMaterialRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    output: Output
    elasticity: Elasticity
    properties: _containers.RepeatedCompositeFieldContainer[Property]
    thermal_expansion: _b.float
    conductivity: _b.float
    functions: MaterialFunctions
    base: Ref
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., elasticity: Elasticity | None = ..., properties: _abc.Iterable[Property] | None = ..., thermal_expansion: _b.float | None = ..., conductivity: _b.float | None = ..., functions: MaterialFunctions | None = ..., base: Ref | None = ...) -> None: ...

class DefineMaterialResponse(_message.Message):
    handle: Handle
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, handle: Handle | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class Elasticity(_message.Message):
    young_modulus: _b.float
    poisson_ratio: _b.float
    density: _b.float
    damping_factor: _b.float
    characteristic_length: _b.float
    def __init__(self, *, young_modulus: _b.float | None = ..., poisson_ratio: _b.float | None = ..., density: _b.float | None = ..., damping_factor: _b.float | None = ..., characteristic_length: _b.float | None = ...) -> None: ...

class MaterialFunctions(_message.Message):
    young_modulus: Ref
    poisson_ratio: Ref
    density: Ref
    thermal_expansion: Ref
    expansion_origin: _b.float
    conductivity: Ref
    rebasing_tolerance: _b.float
    def __init__(self, *, young_modulus: Ref | None = ..., poisson_ratio: Ref | None = ..., density: Ref | None = ..., thermal_expansion: Ref | None = ..., expansion_origin: _b.float | None = ..., conductivity: Ref | None = ..., rebasing_tolerance: _b.float | None = ...) -> None: ...

class Temperature(_message.Message):
    source: Ref
    value: _b.float
    field_name: _b.str
    reference: _b.float
    region: Region
    before: _b.int
    after: _b.int
    clock: Ref
    def __init__(self, *, source: Ref | None = ..., value: _b.float | None = ..., field_name: _b.str | None = ..., reference: _b.float | None = ..., region: Region | None = ..., before: _b.int | None = ..., after: _b.int | None = ..., clock: Ref | None = ...) -> None: ...

class AssignMaterialsRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    output: Output
    mesh: Ref
    assignments: _containers.RepeatedCompositeFieldContainer[MaterialAssignment]
    properties: _containers.RepeatedCompositeFieldContainer[Property]
    temperatures: _containers.RepeatedCompositeFieldContainer[Temperature]
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., mesh: Ref | None = ..., assignments: _abc.Iterable[MaterialAssignment] | None = ..., properties: _abc.Iterable[Property] | None = ..., temperatures: _abc.Iterable[Temperature] | None = ...) -> None: ...

class AssignMaterialsResponse(_message.Message):
    handle: Handle
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, handle: Handle | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class MaterialAssignment(_message.Message):
    region: Region
    material: Ref
    def __init__(self, *, region: Region | None = ..., material: Ref | None = ...) -> None: ...

class DefineCharacteristicsRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    output: Output
    model: Ref
    shells: _containers.RepeatedCompositeFieldContainer[ShellSection]
    pipes: _containers.RepeatedCompositeFieldContainer[PipeSection]
    fibres: _containers.RepeatedCompositeFieldContainer[FibreSection]
    properties: _containers.RepeatedCompositeFieldContainer[Property]
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., model: Ref | None = ..., shells: _abc.Iterable[ShellSection] | None = ..., pipes: _abc.Iterable[PipeSection] | None = ..., fibres: _abc.Iterable[FibreSection] | None = ..., properties: _abc.Iterable[Property] | None = ...) -> None: ...

class DefineCharacteristicsResponse(_message.Message):
    handle: Handle
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, handle: Handle | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class ShellSection(_message.Message):
    region: Region
    thickness: _b.float
    layers: _b.int
    offset: _b.float
    def __init__(self, *, region: Region | None = ..., thickness: _b.float | None = ..., layers: _b.int | None = ..., offset: _b.float | None = ...) -> None: ...

class PipeSection(_message.Message):
    region: Region
    layers: _b.int
    sectors: _b.int
    def __init__(self, *, region: Region | None = ..., layers: _b.int | None = ..., sectors: _b.int | None = ...) -> None: ...

class FibreSection(_message.Message):
    region: Region
    count: _b.int
    def __init__(self, *, region: Region | None = ..., count: _b.int | None = ...) -> None: ...

class DefineLoadRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    output: Output
    model: Ref
    phenomenon: _b.int
    kinematic: _b.bool
    nodal_forces: _containers.RepeatedCompositeFieldContainer[AppliedForce]
    edge_forces: _containers.RepeatedCompositeFieldContainer[AppliedForce]
    wave: PlaneWave
    properties: _containers.RepeatedCompositeFieldContainer[Property]
    surface_forces: _containers.RepeatedCompositeFieldContainer[AppliedForce]
    volume_forces: _containers.RepeatedCompositeFieldContainer[AppliedForce]
    accelerations: _containers.RepeatedCompositeFieldContainer[Acceleration]
    restating_properties: _containers.RepeatedScalarFieldContainer[_b.str]
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., model: Ref | None = ..., phenomenon: _b.int | None = ..., kinematic: _b.bool | None = ..., nodal_forces: _abc.Iterable[AppliedForce] | None = ..., edge_forces: _abc.Iterable[AppliedForce] | None = ..., wave: PlaneWave | None = ..., properties: _abc.Iterable[Property] | None = ..., surface_forces: _abc.Iterable[AppliedForce] | None = ..., volume_forces: _abc.Iterable[AppliedForce] | None = ..., accelerations: _abc.Iterable[Acceleration] | None = ..., restating_properties: _abc.Iterable[_b.str] | None = ...) -> None: ...

class Acceleration(_message.Message):
    region: Region
    gravity: Xyz
    rotation: Rotation
    magnitude: _b.float
    def __init__(self, *, region: Region | None = ..., gravity: Xyz | None = ..., rotation: Rotation | None = ..., magnitude: _b.float | None = ...) -> None: ...

class Rotation(_message.Message):
    speed: _b.float
    axis: Xyz
    centre: Xyz
    def __init__(self, *, speed: _b.float | None = ..., axis: Xyz | None = ..., centre: Xyz | None = ...) -> None: ...

class DefineLoadResponse(_message.Message):
    handle: Handle
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, handle: Handle | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class AppliedForce(_message.Message):
    region: Region
    values: _containers.ScalarMap[_b.str, _b.float]
    functions: _containers.MessageMap[_b.str, Ref]
    def __init__(self, *, region: Region | None = ..., values: _abc.Mapping[_b.str, _b.float] | None = ..., functions: _abc.Mapping[_b.str, Ref] | None = ...) -> None: ...

class PlaneWave(_message.Message):
    region: Region
    kind: _b.int
    direction: _containers.RepeatedScalarFieldContainer[_b.float]
    velocity: Ref
    displacement: Ref
    source: _containers.RepeatedScalarFieldContainer[_b.float]
    surface: _containers.RepeatedScalarFieldContainer[_b.float]
    source_distance: _b.float
    mirror_distance: _b.float
    def __init__(self, *, region: Region | None = ..., kind: _b.int | None = ..., direction: _abc.Iterable[_b.float] | None = ..., velocity: Ref | None = ..., displacement: Ref | None = ..., source: _abc.Iterable[_b.float] | None = ..., surface: _abc.Iterable[_b.float] | None = ..., source_distance: _b.float | None = ..., mirror_distance: _b.float | None = ...) -> None: ...

class ListPropertiesRequest(_message.Message):
    workspace: _b.str
    source: Ref
    page_size: _b.int
    page_token: _b.str
    def __init__(self, *, workspace: _b.str | None = ..., source: Ref | None = ..., page_size: _b.int | None = ..., page_token: _b.str | None = ...) -> None: ...

class ListPropertiesResponse(_message.Message):
    properties: _containers.RepeatedCompositeFieldContainer[Property]
    next_page_token: _b.str
    def __init__(self, *, properties: _abc.Iterable[Property] | None = ..., next_page_token: _b.str | None = ...) -> None: ...

class MaterialInput(_message.Message):
    source: Ref
    young_modulus: _b.float
    poisson_ratio: _b.float
    thermal_expansion: _b.float
    conductivity: _b.float
    def __init__(self, *, source: Ref | None = ..., young_modulus: _b.float | None = ..., poisson_ratio: _b.float | None = ..., thermal_expansion: _b.float | None = ..., conductivity: _b.float | None = ...) -> None: ...

class DifferentiateRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    output: Output
    source: Ref
    derivative: _b.int
    components: _containers.RepeatedScalarFieldContainer[_b.str]
    location: _b.int
    body: Body
    region: Region
    field_name: _b.str
    new_field_name: _b.str
    steps: StepFilter
    base: Ref
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., source: Ref | None = ..., derivative: _b.int | None = ..., components: _abc.Iterable[_b.str] | None = ..., location: _b.int | None = ..., body: Body | None = ..., region: Region | None = ..., field_name: _b.str | None = ..., new_field_name: _b.str | None = ..., steps: StepFilter | None = ..., base: Ref | None = ...) -> None: ...

class DifferentiateResponse(_message.Message):
    handle: Handle
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, handle: Handle | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class ComputeStrainRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    output: Output
    source: Ref
    part: _b.int
    green: _b.bool
    material: MaterialInput
    temperature: Temperature
    stress: Ref
    stress_field_name: _b.str
    components: _containers.RepeatedScalarFieldContainer[_b.str]
    location: _b.int
    body: Body
    region: Region
    field_name: _b.str
    new_field_name: _b.str
    steps: StepFilter
    base: Ref
    as_code_aster: _b.bool
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., source: Ref | None = ..., part: _b.int | None = ..., green: _b.bool | None = ..., material: MaterialInput | None = ..., temperature: Temperature | None = ..., stress: Ref | None = ..., stress_field_name: _b.str | None = ..., components: _abc.Iterable[_b.str] | None = ..., location: _b.int | None = ..., body: Body | None = ..., region: Region | None = ..., field_name: _b.str | None = ..., new_field_name: _b.str | None = ..., steps: StepFilter | None = ..., base: Ref | None = ..., as_code_aster: _b.bool | None = ...) -> None: ...

class ComputeStrainResponse(_message.Message):
    handle: Handle
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, handle: Handle | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class ComputeStressRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    output: Output
    source: Ref
    material: MaterialInput
    temperature: Temperature
    components: _containers.RepeatedScalarFieldContainer[_b.str]
    location: _b.int
    body: Body
    region: Region
    field_name: _b.str
    new_field_name: _b.str
    steps: StepFilter
    base: Ref
    as_code_aster: _b.bool
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., source: Ref | None = ..., material: MaterialInput | None = ..., temperature: Temperature | None = ..., components: _abc.Iterable[_b.str] | None = ..., location: _b.int | None = ..., body: Body | None = ..., region: Region | None = ..., field_name: _b.str | None = ..., new_field_name: _b.str | None = ..., steps: StepFilter | None = ..., base: Ref | None = ..., as_code_aster: _b.bool | None = ...) -> None: ...

class ComputeStressResponse(_message.Message):
    handle: Handle
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, handle: Handle | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class ComputeEnergyRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    output: Output
    source: Ref
    material: MaterialInput
    temperature: Temperature
    components: _containers.RepeatedScalarFieldContainer[_b.str]
    location: _b.int
    per_cell: _b.bool
    body: Body
    region: Region
    field_name: _b.str
    new_field_name: _b.str
    steps: StepFilter
    base: Ref
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., source: Ref | None = ..., material: MaterialInput | None = ..., temperature: Temperature | None = ..., components: _abc.Iterable[_b.str] | None = ..., location: _b.int | None = ..., per_cell: _b.bool | None = ..., body: Body | None = ..., region: Region | None = ..., field_name: _b.str | None = ..., new_field_name: _b.str | None = ..., steps: StepFilter | None = ..., base: Ref | None = ...) -> None: ...

class ComputeEnergyResponse(_message.Message):
    handle: Handle
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, handle: Handle | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class ComputeHeatFluxRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    output: Output
    source: Ref
    material: MaterialInput
    component: _b.str
    location: _b.int
    body: Body
    region: Region
    field_name: _b.str
    new_field_name: _b.str
    steps: StepFilter
    base: Ref
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., source: Ref | None = ..., material: MaterialInput | None = ..., component: _b.str | None = ..., location: _b.int | None = ..., body: Body | None = ..., region: Region | None = ..., field_name: _b.str | None = ..., new_field_name: _b.str | None = ..., steps: StepFilter | None = ..., base: Ref | None = ...) -> None: ...

class ComputeHeatFluxResponse(_message.Message):
    handle: Handle
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, handle: Handle | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class FileSource(_message.Message):
    upload: Ref
    data: _b.bytes
    in_place: FileInPlace
    name: _b.str
    def __init__(self, *, upload: Ref | None = ..., data: _b.bytes | None = ..., in_place: FileInPlace | None = ..., name: _b.str | None = ...) -> None: ...

class FileInPlace(_message.Message):
    path: _b.str
    stamp: FileStamp
    def __init__(self, *, path: _b.str | None = ..., stamp: FileStamp | None = ...) -> None: ...

class FileStamp(_message.Message):
    size: _b.int
    inode: _b.int
    modified: _b.int
    changed: _b.int
    def __init__(self, *, size: _b.int | None = ..., inode: _b.int | None = ..., modified: _b.int | None = ..., changed: _b.int | None = ...) -> None: ...

class FileChunk(_message.Message):
    name: _b.str
    data: _b.bytes
    last: _b.bool
    in_place: _b.bool
    def __init__(self, *, name: _b.str | None = ..., data: _b.bytes | None = ..., last: _b.bool | None = ..., in_place: _b.bool | None = ...) -> None: ...

class UploadFileRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    output: Output
    name: _b.str
    size: _b.int
    data: _b.bytes
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., name: _b.str | None = ..., size: _b.int | None = ..., data: _b.bytes | None = ...) -> None: ...

class UploadFileResponse(_message.Message):
    handle: Handle
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, handle: Handle | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class JoinFilesRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    output: Output
    name: _b.str
    parts: _containers.RepeatedCompositeFieldContainer[FileSource]
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., name: _b.str | None = ..., parts: _abc.Iterable[FileSource] | None = ...) -> None: ...

class JoinFilesResponse(_message.Message):
    handle: Handle
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, handle: Handle | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class ReachFileRequest(_message.Message):
    workspace: _b.str
    file: FileInPlace
    def __init__(self, *, workspace: _b.str | None = ..., file: FileInPlace | None = ...) -> None: ...

class ReachFileResponse(_message.Message):
    in_reach: _b.bool
    may_name_files: _b.bool
    def __init__(self, *, in_reach: _b.bool | None = ..., may_name_files: _b.bool | None = ...) -> None: ...

class InspectFileRequest(_message.Message):
    workspace: _b.str
    file: FileSource
    series: _containers.RepeatedCompositeFieldContainer[FileSource]
    encoding: _b.str
    def __init__(self, *, workspace: _b.str | None = ..., file: FileSource | None = ..., series: _abc.Iterable[FileSource] | None = ..., encoding: _b.str | None = ...) -> None: ...

class InspectFileResponse(_message.Message):
    format: _b.int
    version: _b.str
    meshes: _containers.RepeatedCompositeFieldContainer[FileMesh]
    fields: _containers.RepeatedCompositeFieldContainer[FileField]
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, format: _b.int | None = ..., version: _b.str | None = ..., meshes: _abc.Iterable[FileMesh] | None = ..., fields: _abc.Iterable[FileField] | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class FileMesh(_message.Message):
    name: _b.str
    node_count: _b.int
    cell_counts: _containers.ScalarMap[_b.str, _b.int]
    cell_groups: _containers.RepeatedScalarFieldContainer[_b.str]
    node_groups: _containers.RepeatedScalarFieldContainer[_b.str]
    def __init__(self, *, name: _b.str | None = ..., node_count: _b.int | None = ..., cell_counts: _abc.Mapping[_b.str, _b.int] | None = ..., cell_groups: _abc.Iterable[_b.str] | None = ..., node_groups: _abc.Iterable[_b.str] | None = ...) -> None: ...

class FileField(_message.Message):
    name: _b.str
    mesh_name: _b.str
    components: _containers.RepeatedScalarFieldContainer[_b.str]
    units: _containers.RepeatedScalarFieldContainer[_b.str]
    locations: _containers.RepeatedScalarFieldContainer[_b.int]
    steps: _containers.RepeatedCompositeFieldContainer[FileStep]
    def __init__(self, *, name: _b.str | None = ..., mesh_name: _b.str | None = ..., components: _abc.Iterable[_b.str] | None = ..., units: _abc.Iterable[_b.str] | None = ..., locations: _abc.Iterable[_b.int] | None = ..., steps: _abc.Iterable[FileStep] | None = ...) -> None: ...

class FileStep(_message.Message):
    index: _b.int
    time: _b.float
    numbers: StepNumbers
    load_case: _b.str
    kind: _b.int
    mode: _b.int
    def __init__(self, *, index: _b.int | None = ..., time: _b.float | None = ..., numbers: StepNumbers | None = ..., load_case: _b.str | None = ..., kind: _b.int | None = ..., mode: _b.int | None = ...) -> None: ...

class StepNumbers(_message.Message):
    time_step: _b.int
    iteration: _b.int
    def __init__(self, *, time_step: _b.int | None = ..., iteration: _b.int | None = ...) -> None: ...

class ImportMeshRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    output: Output
    file: FileSource
    mesh_name: _b.str
    format: _b.int
    encoding: _b.str
    by_rank: _b.bool
    series: _containers.RepeatedCompositeFieldContainer[FileSource]
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., file: FileSource | None = ..., mesh_name: _b.str | None = ..., format: _b.int | None = ..., encoding: _b.str | None = ..., by_rank: _b.bool | None = ..., series: _abc.Iterable[FileSource] | None = ...) -> None: ...

class ImportMeshResponse(_message.Message):
    handle: Handle
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, handle: Handle | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class FieldImport(_message.Message):
    name_in_file: _b.str
    name: _b.str
    location: _b.int
    quantity: _b.str
    components_in_file: _containers.RepeatedScalarFieldContainer[_b.str]
    components: _containers.RepeatedScalarFieldContainer[_b.str]
    imaginary_name_in_file: _b.str
    as_stored: _b.bool
    def __init__(self, *, name_in_file: _b.str | None = ..., name: _b.str | None = ..., location: _b.int | None = ..., quantity: _b.str | None = ..., components_in_file: _abc.Iterable[_b.str] | None = ..., components: _abc.Iterable[_b.str] | None = ..., imaginary_name_in_file: _b.str | None = ..., as_stored: _b.bool | None = ...) -> None: ...

class ImportFieldRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    output: Output
    file: FileSource
    mesh: Ref
    model: Ref
    field: FieldImport
    step: StepSelector
    numbers: StepNumbers
    gaps: _b.int
    mesh_name: _b.str
    series: _containers.RepeatedCompositeFieldContainer[FileSource]
    encoding: _b.str
    by_rank: _b.bool
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., file: FileSource | None = ..., mesh: Ref | None = ..., model: Ref | None = ..., field: FieldImport | None = ..., step: StepSelector | None = ..., numbers: StepNumbers | None = ..., gaps: _b.int | None = ..., mesh_name: _b.str | None = ..., series: _abc.Iterable[FileSource] | None = ..., encoding: _b.str | None = ..., by_rank: _b.bool | None = ...) -> None: ...

class ImportFieldResponse(_message.Message):
    handle: Handle
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, handle: Handle | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class ImportResultRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    output: Output
    file: FileSource
    mesh: Ref
    model: Ref
    kind: _b.int
    fields: _containers.RepeatedCompositeFieldContainer[FieldImport]
    steps: StepFilter
    earliest: _b.float
    latest: _b.float
    gaps: _b.int
    mesh_name: _b.str
    series: _containers.RepeatedCompositeFieldContainer[FileSource]
    encoding: _b.str
    by_rank: _b.bool
    materials: Ref
    characteristics: Ref
    excitations: _containers.RepeatedCompositeFieldContainer[Excitation]
    case_names: _containers.RepeatedScalarFieldContainer[_b.str]
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., file: FileSource | None = ..., mesh: Ref | None = ..., model: Ref | None = ..., kind: _b.int | None = ..., fields: _abc.Iterable[FieldImport] | None = ..., steps: StepFilter | None = ..., earliest: _b.float | None = ..., latest: _b.float | None = ..., gaps: _b.int | None = ..., mesh_name: _b.str | None = ..., series: _abc.Iterable[FileSource] | None = ..., encoding: _b.str | None = ..., by_rank: _b.bool | None = ..., materials: Ref | None = ..., characteristics: Ref | None = ..., excitations: _abc.Iterable[Excitation] | None = ..., case_names: _abc.Iterable[_b.str] | None = ...) -> None: ...

class ImportResultResponse(_message.Message):
    handle: Handle
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, handle: Handle | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class ExportFileRequest(_message.Message):
    workspace: _b.str
    file_name: _b.str
    items: _containers.RepeatedCompositeFieldContainer[ExportItem]
    format: _b.int
    med_version: _b.str
    vtk_version: _b.str
    elements: _containers.RepeatedCompositeFieldContainer[DeckElement]
    only_cells: Region
    server_folder: _b.str
    def __init__(self, *, workspace: _b.str | None = ..., file_name: _b.str | None = ..., items: _abc.Iterable[ExportItem] | None = ..., format: _b.int | None = ..., med_version: _b.str | None = ..., vtk_version: _b.str | None = ..., elements: _abc.Iterable[DeckElement] | None = ..., only_cells: Region | None = ..., server_folder: _b.str | None = ...) -> None: ...

class ExportFileResponse(_message.Message):
    chunk: FileChunk
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, chunk: FileChunk | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class ExportItem(_message.Message):
    concept: Ref
    name: _b.str
    field_names: _containers.RepeatedScalarFieldContainer[_b.str]
    names_in_file: _containers.RepeatedScalarFieldContainer[_b.str]
    steps: StepFilter
    components: _containers.RepeatedScalarFieldContainer[_b.str]
    region: Region
    part: _b.int
    card: _b.int
    def __init__(self, *, concept: Ref | None = ..., name: _b.str | None = ..., field_names: _abc.Iterable[_b.str] | None = ..., names_in_file: _abc.Iterable[_b.str] | None = ..., steps: StepFilter | None = ..., components: _abc.Iterable[_b.str] | None = ..., region: Region | None = ..., part: _b.int | None = ..., card: _b.int | None = ...) -> None: ...

class DeckElement(_message.Message):
    name: _b.str
    region: Region
    def __init__(self, *, name: _b.str | None = ..., region: Region | None = ...) -> None: ...

class CreateNumberingRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    output: Output
    model: Ref
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., model: Ref | None = ...) -> None: ...

class CreateNumberingResponse(_message.Message):
    handle: Handle
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, handle: Handle | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class ImportNumberingRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    output: Output
    file: FileSource
    mesh: Ref
    encoding: _b.str
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., file: FileSource | None = ..., mesh: Ref | None = ..., encoding: _b.str | None = ...) -> None: ...

class ImportNumberingResponse(_message.Message):
    handle: Handle
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, handle: Handle | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class UploadNumberingRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    output: Output
    mesh: Ref
    names: _containers.RepeatedScalarFieldContainer[_b.str]
    equation_count: _b.int
    data: _b.bytes
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., mesh: Ref | None = ..., names: _abc.Iterable[_b.str] | None = ..., equation_count: _b.int | None = ..., data: _b.bytes | None = ...) -> None: ...

class UploadNumberingResponse(_message.Message):
    handle: Handle
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, handle: Handle | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class ImportMatrixRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    output: Output
    file: FileSource
    numbering: Ref
    materials: Ref
    encoding: _b.str
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., file: FileSource | None = ..., numbering: Ref | None = ..., materials: Ref | None = ..., encoding: _b.str | None = ...) -> None: ...

class ImportMatrixResponse(_message.Message):
    handle: Handle
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, handle: Handle | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class UploadMatrixRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    output: Output
    numbering: Ref
    materials: Ref
    size: _b.int
    entry_count: _b.int
    symmetric: _b.bool
    data: _b.bytes
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., numbering: Ref | None = ..., materials: Ref | None = ..., size: _b.int | None = ..., entry_count: _b.int | None = ..., symmetric: _b.bool | None = ..., data: _b.bytes | None = ...) -> None: ...

class UploadMatrixResponse(_message.Message):
    handle: Handle
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, handle: Handle | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class ComputeMotionForcesRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    output: Output
    motion: Ref
    damping: Ref
    stiffness: Ref
    instants: Reals
    tolerance: Tolerance
    kind: _b.int
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., motion: Ref | None = ..., damping: Ref | None = ..., stiffness: Ref | None = ..., instants: Reals | None = ..., tolerance: Tolerance | None = ..., kind: _b.int | None = ...) -> None: ...

class ComputeMotionForcesResponse(_message.Message):
    handle: Handle
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, handle: Handle | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class ConvertTransientRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    output: Output
    source: Ref
    field_name: _b.str
    numbering: Ref
    instants: Reals
    tolerance: Tolerance
    kind: _b.int
    coefficient: _b.float
    zeroed_components: _containers.RepeatedScalarFieldContainer[_b.str]
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., source: Ref | None = ..., field_name: _b.str | None = ..., numbering: Ref | None = ..., instants: Reals | None = ..., tolerance: Tolerance | None = ..., kind: _b.int | None = ..., coefficient: _b.float | None = ..., zeroed_components: _abc.Iterable[_b.str] | None = ...) -> None: ...

class ConvertTransientResponse(_message.Message):
    handle: Handle
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, handle: Handle | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class AssembleLoadsRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    output: Output
    loads: _containers.RepeatedCompositeFieldContainer[Ref]
    numbering: Ref
    materials: Ref
    instants: Reals
    kind: _b.int
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., loads: _abc.Iterable[Ref] | None = ..., numbering: Ref | None = ..., materials: Ref | None = ..., instants: Reals | None = ..., kind: _b.int | None = ...) -> None: ...

class AssembleLoadsResponse(_message.Message):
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

class Signal(_message.Message):
    values: _containers.RepeatedScalarFieldContainer[_b.float]
    source: Ref
    column: _b.str
    def __init__(self, *, values: _abc.Iterable[_b.float] | None = ..., source: Ref | None = ..., column: _b.str | None = ...) -> None: ...

class SnCurve(_message.Message):
    function: Ref
    basquin: Basquin
    by_range: _b.bool
    endurance_limit: _b.float
    straight_extension: _b.bool
    def __init__(self, *, function: Ref | None = ..., basquin: Basquin | None = ..., by_range: _b.bool | None = ..., endurance_limit: _b.float | None = ..., straight_extension: _b.bool | None = ...) -> None: ...

class Basquin(_message.Message):
    coefficient: _b.float
    exponent: _b.float
    def __init__(self, *, coefficient: _b.float | None = ..., exponent: _b.float | None = ...) -> None: ...

class MeanCorrection(_message.Message):
    rule: _b.int
    strength: _b.float
    tension_only: _b.bool
    def __init__(self, *, rule: _b.int | None = ..., strength: _b.float | None = ..., tension_only: _b.bool | None = ...) -> None: ...

class CountCyclesRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    output: Output
    signal: Signal
    repeating: _b.bool
    factor: _b.float
    gate: _b.float
    curve: SnCurve
    mean_correction: MeanCorrection
    as_code_aster: _b.bool
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., signal: Signal | None = ..., repeating: _b.bool | None = ..., factor: _b.float | None = ..., gate: _b.float | None = ..., curve: SnCurve | None = ..., mean_correction: MeanCorrection | None = ..., as_code_aster: _b.bool | None = ...) -> None: ...

class CountCyclesResponse(_message.Message):
    handle: Handle
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, handle: Handle | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class ComputeDamageRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    output: Output
    source: Ref
    field_name: _b.str
    steps: StepFilter
    unit_loads: _containers.RepeatedCompositeFieldContainer[UnitLoad]
    equivalent: _b.int
    components: _containers.RepeatedScalarFieldContainer[_b.str]
    curve: SnCurve
    mean_correction: MeanCorrection
    repeating: _b.bool
    factor: _b.float
    region: Region
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., source: Ref | None = ..., field_name: _b.str | None = ..., steps: StepFilter | None = ..., unit_loads: _abc.Iterable[UnitLoad] | None = ..., equivalent: _b.int | None = ..., components: _abc.Iterable[_b.str] | None = ..., curve: SnCurve | None = ..., mean_correction: MeanCorrection | None = ..., repeating: _b.bool | None = ..., factor: _b.float | None = ..., region: Region | None = ...) -> None: ...

class ComputeDamageResponse(_message.Message):
    handle: Handle
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, handle: Handle | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class UnitLoad(_message.Message):
    source: Ref
    field_name: _b.str
    step: StepSelector
    history: Signal
    def __init__(self, *, source: Ref | None = ..., field_name: _b.str | None = ..., step: StepSelector | None = ..., history: Signal | None = ...) -> None: ...

class ComputeNodalForcesRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    output: Output
    source: Ref
    components: _containers.RepeatedScalarFieldContainer[_b.str]
    body: Body
    region: Region
    field_name: _b.str
    new_field_name: _b.str
    steps: StepFilter
    base: Ref
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., source: Ref | None = ..., components: _abc.Iterable[_b.str] | None = ..., body: Body | None = ..., region: Region | None = ..., field_name: _b.str | None = ..., new_field_name: _b.str | None = ..., steps: StepFilter | None = ..., base: Ref | None = ...) -> None: ...

class ComputeNodalForcesResponse(_message.Message):
    handle: Handle
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, handle: Handle | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class Loading(_message.Message):
    load: Ref
    pressure: _b.float
    pressure_field: Ref
    traction: Xyz
    traction_field: Ref
    body_force: Xyz
    gravity: Xyz
    rotation: Rotation
    nodal_forces: Ref
    region: Region
    field_name: _b.str
    multiplier: Ref
    def __init__(self, *, load: Ref | None = ..., pressure: _b.float | None = ..., pressure_field: Ref | None = ..., traction: Xyz | None = ..., traction_field: Ref | None = ..., body_force: Xyz | None = ..., gravity: Xyz | None = ..., rotation: Rotation | None = ..., nodal_forces: Ref | None = ..., region: Region | None = ..., field_name: _b.str | None = ..., multiplier: Ref | None = ...) -> None: ...

class Matter(_message.Message):
    density: _b.float
    materials: Ref
    sections: Ref
    def __init__(self, *, density: _b.float | None = ..., materials: Ref | None = ..., sections: Ref | None = ...) -> None: ...

class ComputeLoadForcesRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    output: Output
    mesh: Ref
    loads: _containers.RepeatedCompositeFieldContainer[Loading]
    body: Body
    matter: Matter
    instant: _b.float
    new_field_name: _b.str
    steps: StepFilter
    base: Ref
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., mesh: Ref | None = ..., loads: _abc.Iterable[Loading] | None = ..., body: Body | None = ..., matter: Matter | None = ..., instant: _b.float | None = ..., new_field_name: _b.str | None = ..., steps: StepFilter | None = ..., base: Ref | None = ...) -> None: ...

class ComputeLoadForcesResponse(_message.Message):
    handle: Handle
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, handle: Handle | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class ComputeReactionsRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    output: Output
    source: Ref
    components: _containers.RepeatedScalarFieldContainer[_b.str]
    loads: _containers.RepeatedCompositeFieldContainer[Loading]
    body: Body
    matter: Matter
    region: Region
    instant: _b.float
    field_name: _b.str
    new_field_name: _b.str
    steps: StepFilter
    base: Ref
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., source: Ref | None = ..., components: _abc.Iterable[_b.str] | None = ..., loads: _abc.Iterable[Loading] | None = ..., body: Body | None = ..., matter: Matter | None = ..., region: Region | None = ..., instant: _b.float | None = ..., field_name: _b.str | None = ..., new_field_name: _b.str | None = ..., steps: StepFilter | None = ..., base: Ref | None = ...) -> None: ...

class ComputeReactionsResponse(_message.Message):
    handle: Handle
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, handle: Handle | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class ComputeResultantRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    output: Output
    source: Ref
    regions: _containers.RepeatedCompositeFieldContainer[Region]
    about: Xyz
    components: _containers.RepeatedScalarFieldContainer[_b.str]
    moment_components: _containers.RepeatedScalarFieldContainer[_b.str]
    axisymmetric: _b.bool
    field_name: _b.str
    steps: StepFilter
    rotated: RotatedFrame
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., source: Ref | None = ..., regions: _abc.Iterable[Region] | None = ..., about: Xyz | None = ..., components: _abc.Iterable[_b.str] | None = ..., moment_components: _abc.Iterable[_b.str] | None = ..., axisymmetric: _b.bool | None = ..., field_name: _b.str | None = ..., steps: StepFilter | None = ..., rotated: RotatedFrame | None = ...) -> None: ...

class ComputeResultantResponse(_message.Message):
    handle: Handle
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, handle: Handle | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class Extent(_message.Message):
    body: Body
    dimension: _b.int
    sections: Ref
    as_code_aster: _b.bool
    def __init__(self, *, body: Body | None = ..., dimension: _b.int | None = ..., sections: Ref | None = ..., as_code_aster: _b.bool | None = ...) -> None: ...

class ComputeIntegralsRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    output: Output
    source: Ref
    components: _containers.RepeatedScalarFieldContainer[_b.str]
    regions: _containers.RepeatedCompositeFieldContainer[Region]
    extent: Extent
    norm_weights: _containers.RepeatedScalarFieldContainer[_b.float]
    already_integrated: _b.bool
    field_name: _b.str
    steps: StepFilter
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., source: Ref | None = ..., components: _abc.Iterable[_b.str] | None = ..., regions: _abc.Iterable[Region] | None = ..., extent: Extent | None = ..., norm_weights: _abc.Iterable[_b.float] | None = ..., already_integrated: _b.bool | None = ..., field_name: _b.str | None = ..., steps: StepFilter | None = ...) -> None: ...

class ComputeIntegralsResponse(_message.Message):
    handle: Handle
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, handle: Handle | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class ComputeDistributionRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    output: Output
    source: Ref
    component: _b.str
    regions: _containers.RepeatedCompositeFieldContainer[Region]
    extent: Extent
    range_count: _b.int
    threshold: _b.float
    bounds: _containers.RepeatedScalarFieldContainer[_b.float]
    field_name: _b.str
    steps: StepFilter
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., source: Ref | None = ..., component: _b.str | None = ..., regions: _abc.Iterable[Region] | None = ..., extent: Extent | None = ..., range_count: _b.int | None = ..., threshold: _b.float | None = ..., bounds: _abc.Iterable[_b.float] | None = ..., field_name: _b.str | None = ..., steps: StepFilter | None = ...) -> None: ...

class ComputeDistributionResponse(_message.Message):
    handle: Handle
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, handle: Handle | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class ComputeMassRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    output: Output
    mesh: Ref
    regions: _containers.RepeatedCompositeFieldContainer[Region]
    body: Body
    matter: Matter
    about: Xyz
    as_code_aster: _b.bool
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., mesh: Ref | None = ..., regions: _abc.Iterable[Region] | None = ..., body: Body | None = ..., matter: Matter | None = ..., about: Xyz | None = ..., as_code_aster: _b.bool | None = ...) -> None: ...

class ComputeMassResponse(_message.Message):
    handle: Handle
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, handle: Handle | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class DefineGroupsRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    output: Output
    mesh: Ref
    delete_cell_groups: _containers.RepeatedScalarFieldContainer[_b.str]
    delete_node_groups: _containers.RepeatedScalarFieldContainer[_b.str]
    cell_groups: _containers.RepeatedCompositeFieldContainer[CellGroupDefinition]
    node_groups: _containers.RepeatedCompositeFieldContainer[NodeGroupDefinition]
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., mesh: Ref | None = ..., delete_cell_groups: _abc.Iterable[_b.str] | None = ..., delete_node_groups: _abc.Iterable[_b.str] | None = ..., cell_groups: _abc.Iterable[CellGroupDefinition] | None = ..., node_groups: _abc.Iterable[NodeGroupDefinition] | None = ...) -> None: ...

class DefineGroupsResponse(_message.Message):
    handle: Handle
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, handle: Handle | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class CellGroupDefinition(_message.Message):
    name: _b.str
    region: Region
    intersection: GroupNames
    difference: GroupNames
    slice: GroupSlice
    near: CellsNear
    on_nodes: CellsOnNodes
    facing: CellsFacing
    cell_type: _b.str
    def __init__(self, *, name: _b.str | None = ..., region: Region | None = ..., intersection: GroupNames | None = ..., difference: GroupNames | None = ..., slice: GroupSlice | None = ..., near: CellsNear | None = ..., on_nodes: CellsOnNodes | None = ..., facing: CellsFacing | None = ..., cell_type: _b.str | None = ...) -> None: ...

class NodeGroupDefinition(_message.Message):
    name: _b.str
    region: Region
    intersection: GroupNames
    difference: GroupNames
    slice: GroupSlice
    near: NodesNear
    of_cells: NodesOfCells
    along: NodesAlong
    on_segment: NodesOnSegment
    def __init__(self, *, name: _b.str | None = ..., region: Region | None = ..., intersection: GroupNames | None = ..., difference: GroupNames | None = ..., slice: GroupSlice | None = ..., near: NodesNear | None = ..., of_cells: NodesOfCells | None = ..., along: NodesAlong | None = ..., on_segment: NodesOnSegment | None = ...) -> None: ...

class GroupNames(_message.Message):
    groups: _containers.RepeatedScalarFieldContainer[_b.str]
    def __init__(self, *, groups: _abc.Iterable[_b.str] | None = ...) -> None: ...

class GroupSlice(_message.Message):
    group: _b.str
    first: _b.int
    last: _b.int
    position: _b.int
    def __init__(self, *, group: _b.str | None = ..., first: _b.int | None = ..., last: _b.int | None = ..., position: _b.int | None = ...) -> None: ...

class Locus(_message.Message):
    shape: _b.int
    point: _containers.RepeatedScalarFieldContainer[_b.float]
    node: Region
    direction: _containers.RepeatedScalarFieldContainer[_b.float]
    angles: _containers.RepeatedScalarFieldContainer[_b.float]
    def __init__(self, *, shape: _b.int | None = ..., point: _abc.Iterable[_b.float] | None = ..., node: Region | None = ..., direction: _abc.Iterable[_b.float] | None = ..., angles: _abc.Iterable[_b.float] | None = ...) -> None: ...

class CellsNear(_message.Message):
    locus: Locus
    distance: _b.float
    quorum: _b.int
    def __init__(self, *, locus: Locus | None = ..., distance: _b.float | None = ..., quorum: _b.int | None = ...) -> None: ...

class CellsOnNodes(_message.Message):
    nodes: Region
    quorum: _b.int
    def __init__(self, *, nodes: Region | None = ..., quorum: _b.int | None = ...) -> None: ...

class CellsFacing(_message.Message):
    direction: _containers.RepeatedScalarFieldContainer[_b.float]
    angles: _containers.RepeatedScalarFieldContainer[_b.float]
    tolerance: _b.float
    either_way: _b.bool
    def __init__(self, *, direction: _abc.Iterable[_b.float] | None = ..., angles: _abc.Iterable[_b.float] | None = ..., tolerance: _b.float | None = ..., either_way: _b.bool | None = ...) -> None: ...

class NodesNear(_message.Message):
    locus: Locus
    distance: _b.float
    tolerance: _b.float
    def __init__(self, *, locus: Locus | None = ..., distance: _b.float | None = ..., tolerance: _b.float | None = ...) -> None: ...

class NodesOfCells(_message.Message):
    cell_group: _b.str
    role: _b.int
    def __init__(self, *, cell_group: _b.str | None = ..., role: _b.int | None = ...) -> None: ...

class NodesAlong(_message.Message):
    segments: Region
    origin: Region
    end: Region
    any_origin: _b.bool
    direction: _containers.RepeatedScalarFieldContainer[_b.float]
    def __init__(self, *, segments: Region | None = ..., origin: Region | None = ..., end: Region | None = ..., any_origin: _b.bool | None = ..., direction: _abc.Iterable[_b.float] | None = ...) -> None: ...

class NodesOnSegment(_message.Message):
    nodes: Region
    origin: Region
    end: Region
    tolerance: Tolerance
    def __init__(self, *, nodes: Region | None = ..., origin: Region | None = ..., end: Region | None = ..., tolerance: Tolerance | None = ...) -> None: ...

class ModifyMeshRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    output: Output
    mesh: Ref
    quarter_points: Region
    displacement: Ref
    translation: _containers.RepeatedScalarFieldContainer[_b.float]
    basis: MeshBasis
    rotations: _containers.RepeatedCompositeFieldContainer[MeshRotation]
    mirrors: _containers.RepeatedCompositeFieldContainer[MeshMirror]
    scale: _b.float
    skins: _containers.RepeatedCompositeFieldContainer[SkinOrientation]
    shells: _containers.RepeatedCompositeFieldContainer[CellOrientation]
    lines: _containers.RepeatedCompositeFieldContainer[CellOrientation]
    abscissa: MeasuredLine
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., mesh: Ref | None = ..., quarter_points: Region | None = ..., displacement: Ref | None = ..., translation: _abc.Iterable[_b.float] | None = ..., basis: MeshBasis | None = ..., rotations: _abc.Iterable[MeshRotation] | None = ..., mirrors: _abc.Iterable[MeshMirror] | None = ..., scale: _b.float | None = ..., skins: _abc.Iterable[SkinOrientation] | None = ..., shells: _abc.Iterable[CellOrientation] | None = ..., lines: _abc.Iterable[CellOrientation] | None = ..., abscissa: MeasuredLine | None = ...) -> None: ...

class ModifyMeshResponse(_message.Message):
    handle: Handle
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, handle: Handle | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class MeshBasis(_message.Message):
    x: _containers.RepeatedScalarFieldContainer[_b.float]
    y: _containers.RepeatedScalarFieldContainer[_b.float]
    def __init__(self, *, x: _abc.Iterable[_b.float] | None = ..., y: _abc.Iterable[_b.float] | None = ...) -> None: ...

class MeshRotation(_message.Message):
    point: _containers.RepeatedScalarFieldContainer[_b.float]
    direction: _containers.RepeatedScalarFieldContainer[_b.float]
    second_point: _containers.RepeatedScalarFieldContainer[_b.float]
    angle: _b.float
    def __init__(self, *, point: _abc.Iterable[_b.float] | None = ..., direction: _abc.Iterable[_b.float] | None = ..., second_point: _abc.Iterable[_b.float] | None = ..., angle: _b.float | None = ...) -> None: ...

class MeshMirror(_message.Message):
    point: _containers.RepeatedScalarFieldContainer[_b.float]
    first_axis: _containers.RepeatedScalarFieldContainer[_b.float]
    second_axis: _containers.RepeatedScalarFieldContainer[_b.float]
    def __init__(self, *, point: _abc.Iterable[_b.float] | None = ..., first_axis: _abc.Iterable[_b.float] | None = ..., second_axis: _abc.Iterable[_b.float] | None = ...) -> None: ...

class SkinOrientation(_message.Message):
    skin: Region
    inside: Region
    def __init__(self, *, skin: Region | None = ..., inside: Region | None = ...) -> None: ...

class CellOrientation(_message.Message):
    cells: Region
    direction: _containers.RepeatedScalarFieldContainer[_b.float]
    node: Region
    def __init__(self, *, cells: Region | None = ..., direction: _abc.Iterable[_b.float] | None = ..., node: Region | None = ...) -> None: ...

class MeasuredLine(_message.Message):
    segments: Region
    origin: Region
    def __init__(self, *, segments: Region | None = ..., origin: Region | None = ...) -> None: ...

class ExtractAbscissaRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    output: Output
    mesh: Ref
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., mesh: Ref | None = ...) -> None: ...

class ExtractAbscissaResponse(_message.Message):
    handle: Handle
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, handle: Handle | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class ChangeCellOrderRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    output: Output
    mesh: Ref
    change: _b.int
    region: Region
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., mesh: Ref | None = ..., change: _b.int | None = ..., region: Region | None = ...) -> None: ...

class ChangeCellOrderResponse(_message.Message):
    handle: Handle
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, handle: Handle | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class AddInnerNodesRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    output: Output
    mesh: Ref
    additions: _containers.RepeatedCompositeFieldContainer[InnerNodes]
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., mesh: Ref | None = ..., additions: _abc.Iterable[InnerNodes] | None = ...) -> None: ...

class AddInnerNodesResponse(_message.Message):
    handle: Handle
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, handle: Handle | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class InnerNodes(_message.Message):
    region: Region
    cell_type: _b.str
    def __init__(self, *, region: Region | None = ..., cell_type: _b.str | None = ...) -> None: ...

class AddPointCellsRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    output: Output
    mesh: Ref
    additions: _containers.RepeatedCompositeFieldContainer[NewCells]
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., mesh: Ref | None = ..., additions: _abc.Iterable[NewCells] | None = ...) -> None: ...

class AddPointCellsResponse(_message.Message):
    handle: Handle
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, handle: Handle | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class DuplicateCellsRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    output: Output
    mesh: Ref
    additions: _containers.RepeatedCompositeFieldContainer[NewCells]
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., mesh: Ref | None = ..., additions: _abc.Iterable[NewCells] | None = ...) -> None: ...

class DuplicateCellsResponse(_message.Message):
    handle: Handle
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, handle: Handle | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class NewCells(_message.Message):
    region: Region
    group: _b.str
    def __init__(self, *, region: Region | None = ..., group: _b.str | None = ...) -> None: ...

class SamplePathRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    output: Output
    source: Ref
    field_name: _b.str
    steps: StepFilter
    components: _containers.RepeatedScalarFieldContainer[_b.str]
    line: ProbeLine
    arc: PathArc
    nodes: Region
    along: NodesAlong
    region: Region
    reach: _b.float
    rotated: RotatedFrame
    cylindrical: CylindricalFrame
    local: PathFrame
    measures: _b.int
    summary: _b.int
    each_cell: _b.bool
    as_code_aster: _b.bool
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., source: Ref | None = ..., field_name: _b.str | None = ..., steps: StepFilter | None = ..., components: _abc.Iterable[_b.str] | None = ..., line: ProbeLine | None = ..., arc: PathArc | None = ..., nodes: Region | None = ..., along: NodesAlong | None = ..., region: Region | None = ..., reach: _b.float | None = ..., rotated: RotatedFrame | None = ..., cylindrical: CylindricalFrame | None = ..., local: PathFrame | None = ..., measures: _b.int | None = ..., summary: _b.int | None = ..., each_cell: _b.bool | None = ..., as_code_aster: _b.bool | None = ...) -> None: ...

class SamplePathResponse(_message.Message):
    handle: Handle
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, handle: Handle | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class PathArc(_message.Message):
    start: Xyz
    centre: Xyz
    axis: Xyz
    angle: _b.float
    point_count: _b.int
    def __init__(self, *, start: Xyz | None = ..., centre: Xyz | None = ..., axis: Xyz | None = ..., angle: _b.float | None = ..., point_count: _b.int | None = ...) -> None: ...

class PathFrame(_message.Message):
    y_axis: Xyz
    def __init__(self, *, y_axis: Xyz | None = ...) -> None: ...

class LinearizeStressRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    output: Output
    source: Ref
    field_name: _b.str
    steps: StepFilter
    components: _containers.RepeatedScalarFieldContainer[_b.str]
    lines: _containers.RepeatedCompositeFieldContainer[ClassificationLine]
    region: Region
    body: Body
    reach: _b.float
    bend_all: _b.bool
    unweighted: _b.bool
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., source: Ref | None = ..., field_name: _b.str | None = ..., steps: StepFilter | None = ..., components: _abc.Iterable[_b.str] | None = ..., lines: _abc.Iterable[ClassificationLine] | None = ..., region: Region | None = ..., body: Body | None = ..., reach: _b.float | None = ..., bend_all: _b.bool | None = ..., unweighted: _b.bool | None = ...) -> None: ...

class LinearizeStressResponse(_message.Message):
    handle: Handle
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, handle: Handle | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class ClassificationLine(_message.Message):
    name: _b.str
    start: Xyz
    end: Xyz
    y_axis: Xyz
    meridian_radius: _b.float
    def __init__(self, *, name: _b.str | None = ..., start: Xyz | None = ..., end: Xyz | None = ..., y_axis: Xyz | None = ..., meridian_radius: _b.float | None = ...) -> None: ...

class FindGroupRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    output: Output
    source: Ref
    group: _b.str
    field_name: _b.str
    component: _b.str
    above: _b.float
    below: _b.float
    magnitude: _b.bool
    at_all_points: _b.bool
    at_all_steps: _b.bool
    region: Region
    steps: StepFilter
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., source: Ref | None = ..., group: _b.str | None = ..., field_name: _b.str | None = ..., component: _b.str | None = ..., above: _b.float | None = ..., below: _b.float | None = ..., magnitude: _b.bool | None = ..., at_all_points: _b.bool | None = ..., at_all_steps: _b.bool | None = ..., region: Region | None = ..., steps: StepFilter | None = ...) -> None: ...

class FindGroupResponse(_message.Message):
    handle: Handle
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, handle: Handle | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class FindHotSpotsRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    output: Output
    source: Ref
    field_name: _b.str
    component: _b.str
    extreme: _b.int
    count: _b.int
    spacing: _b.float
    region: Region
    steps: StepFilter
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., source: Ref | None = ..., field_name: _b.str | None = ..., component: _b.str | None = ..., extreme: _b.int | None = ..., count: _b.int | None = ..., spacing: _b.float | None = ..., region: Region | None = ..., steps: StepFilter | None = ...) -> None: ...

class FindHotSpotsResponse(_message.Message):
    handle: Handle
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, handle: Handle | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class Pairing(_message.Message):
    field_names: _containers.RepeatedScalarFieldContainer[_b.str]
    reference_field_names: _containers.RepeatedScalarFieldContainer[_b.str]
    dropped_field_names: _containers.RepeatedScalarFieldContainer[_b.str]
    components: _containers.RepeatedScalarFieldContainer[_b.str]
    reference_components: _containers.RepeatedScalarFieldContainer[_b.str]
    steps: StepFilter
    steps_by_order: _b.bool
    same_mesh: _b.bool
    def __init__(self, *, field_names: _abc.Iterable[_b.str] | None = ..., reference_field_names: _abc.Iterable[_b.str] | None = ..., dropped_field_names: _abc.Iterable[_b.str] | None = ..., components: _abc.Iterable[_b.str] | None = ..., reference_components: _abc.Iterable[_b.str] | None = ..., steps: StepFilter | None = ..., steps_by_order: _b.bool | None = ..., same_mesh: _b.bool | None = ...) -> None: ...

class CompareRequest(_message.Message):
    workspace: _b.str
    source: Ref
    reference: Ref
    rtol: _b.float
    atol: _b.float
    ftol: _b.float
    pairing: Pairing
    def __init__(self, *, workspace: _b.str | None = ..., source: Ref | None = ..., reference: Ref | None = ..., rtol: _b.float | None = ..., atol: _b.float | None = ..., ftol: _b.float | None = ..., pairing: Pairing | None = ...) -> None: ...

class CompareResponse(_message.Message):
    agree: _b.bool
    differences: _containers.RepeatedCompositeFieldContainer[ComponentDifference]
    unmatched: _containers.RepeatedScalarFieldContainer[_b.str]
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, agree: _b.bool | None = ..., differences: _abc.Iterable[ComponentDifference] | None = ..., unmatched: _abc.Iterable[_b.str] | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class ComponentDifference(_message.Message):
    field_name: _b.str
    component: _b.str
    count: _b.int
    differing: _b.int
    largest: _b.float
    root_mean_square: _b.float
    relative: _b.float
    worst: WorstDifference
    def __init__(self, *, field_name: _b.str | None = ..., component: _b.str | None = ..., count: _b.int | None = ..., differing: _b.int | None = ..., largest: _b.float | None = ..., root_mean_square: _b.float | None = ..., relative: _b.float | None = ..., worst: WorstDifference | None = ...) -> None: ...

class WorstDifference(_message.Message):
    place: PlacedValue
    reference_value: _b.float
    imaginary: _b.float
    reference_imaginary: _b.float
    on_reference_mesh: _b.bool
    step: StepLabel
    load_case: _b.str
    def __init__(self, *, place: PlacedValue | None = ..., reference_value: _b.float | None = ..., imaginary: _b.float | None = ..., reference_imaginary: _b.float | None = ..., on_reference_mesh: _b.bool | None = ..., step: StepLabel | None = ..., load_case: _b.str | None = ...) -> None: ...

class ComputeDifferenceRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    output: Output
    source: Ref
    reference: Ref
    pairing: Pairing
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., source: Ref | None = ..., reference: Ref | None = ..., pairing: Pairing | None = ...) -> None: ...

class ComputeDifferenceResponse(_message.Message):
    handle: Handle
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, handle: Handle | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class CutByPlaneRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    output: Output
    source: Ref
    origin: Xyz
    normal: Xyz
    region: Region
    field_names: _containers.RepeatedScalarFieldContainer[_b.str]
    steps: StepFilter
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., source: Ref | None = ..., origin: Xyz | None = ..., normal: Xyz | None = ..., region: Region | None = ..., field_names: _abc.Iterable[_b.str] | None = ..., steps: StepFilter | None = ...) -> None: ...

class CutByPlaneResponse(_message.Message):
    handle: Handle
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, handle: Handle | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class ExtractIsosurfaceRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    output: Output
    source: Ref
    value: _b.float
    component: _b.str
    level_field: Ref
    field_name: _b.str
    step: StepSelector
    region: Region
    field_names: _containers.RepeatedScalarFieldContainer[_b.str]
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., source: Ref | None = ..., value: _b.float | None = ..., component: _b.str | None = ..., level_field: Ref | None = ..., field_name: _b.str | None = ..., step: StepSelector | None = ..., region: Region | None = ..., field_names: _abc.Iterable[_b.str] | None = ...) -> None: ...

class ExtractIsosurfaceResponse(_message.Message):
    handle: Handle
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, handle: Handle | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class ExtractSkinRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    output: Output
    source: Ref
    region: Region
    field_names: _containers.RepeatedScalarFieldContainer[_b.str]
    steps: StepFilter
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., source: Ref | None = ..., region: Region | None = ..., field_names: _abc.Iterable[_b.str] | None = ..., steps: StepFilter | None = ...) -> None: ...

class ExtractSkinResponse(_message.Message):
    handle: Handle
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, handle: Handle | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class ComputeSectionForcesRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    output: Output
    source: Ref
    origin: Xyz
    normal: Xyz
    distances: _containers.RepeatedScalarFieldContainer[_b.float]
    plane_count: _b.int
    about: Xyz
    method: _b.int
    region: Region
    body: Body
    components: _containers.RepeatedScalarFieldContainer[_b.str]
    field_name: _b.str
    steps: StepFilter
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., source: Ref | None = ..., origin: Xyz | None = ..., normal: Xyz | None = ..., distances: _abc.Iterable[_b.float] | None = ..., plane_count: _b.int | None = ..., about: Xyz | None = ..., method: _b.int | None = ..., region: Region | None = ..., body: Body | None = ..., components: _abc.Iterable[_b.str] | None = ..., field_name: _b.str | None = ..., steps: StepFilter | None = ...) -> None: ...

class ComputeSectionForcesResponse(_message.Message):
    handle: Handle
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, handle: Handle | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class ExtractLayerRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    output: Output
    source: Ref
    level: _b.int
    layer: _b.int
    sub_point: _b.int
    sections: Ref
    thickness: _b.float
    region: Region
    field_name: _b.str
    new_field_name: _b.str
    steps: StepFilter
    base: Ref
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., source: Ref | None = ..., level: _b.int | None = ..., layer: _b.int | None = ..., sub_point: _b.int | None = ..., sections: Ref | None = ..., thickness: _b.float | None = ..., region: Region | None = ..., field_name: _b.str | None = ..., new_field_name: _b.str | None = ..., steps: StepFilter | None = ..., base: Ref | None = ...) -> None: ...

class ExtractLayerResponse(_message.Message):
    handle: Handle
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, handle: Handle | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class ComputeLayerExtremeRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    output: Output
    source: Ref
    component: _b.str
    extreme: _b.int
    region: Region
    as_spmx: _b.bool
    field_name: _b.str
    new_field_name: _b.str
    steps: StepFilter
    base: Ref
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., source: Ref | None = ..., component: _b.str | None = ..., extreme: _b.int | None = ..., region: Region | None = ..., as_spmx: _b.bool | None = ..., field_name: _b.str | None = ..., new_field_name: _b.str | None = ..., steps: StepFilter | None = ..., base: Ref | None = ...) -> None: ...

class ComputeLayerExtremeResponse(_message.Message):
    handle: Handle
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, handle: Handle | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class ComputeElementForcesRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    output: Output
    source: Ref
    sections: Ref
    thickness: _b.float
    at_cell_nodes: _b.bool
    region: Region
    field_name: _b.str
    new_field_name: _b.str
    steps: StepFilter
    base: Ref
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., source: Ref | None = ..., sections: Ref | None = ..., thickness: _b.float | None = ..., at_cell_nodes: _b.bool | None = ..., region: Region | None = ..., field_name: _b.str | None = ..., new_field_name: _b.str | None = ..., steps: StepFilter | None = ..., base: Ref | None = ...) -> None: ...

class ComputeElementForcesResponse(_message.Message):
    handle: Handle
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, handle: Handle | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class ElementOrientation(_message.Message):
    region: Region
    shell_x: Xyz
    beam_y: Xyz
    def __init__(self, *, region: Region | None = ..., shell_x: Xyz | None = ..., beam_y: Xyz | None = ...) -> None: ...

class ComputeElementAxesRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    output: Output
    source: Ref
    orientations: _containers.RepeatedCompositeFieldContainer[ElementOrientation]
    region: Region
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., source: Ref | None = ..., orientations: _abc.Iterable[ElementOrientation] | None = ..., region: Region | None = ...) -> None: ...

class ComputeElementAxesResponse(_message.Message):
    handle: Handle
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, handle: Handle | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class TurnFromElementAxesRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    output: Output
    source: Ref
    axes: Ref
    orientations: _containers.RepeatedCompositeFieldContainer[ElementOrientation]
    rotated: RotatedFrame
    cylindrical: CylindricalFrame
    field_name: _b.str
    new_field_name: _b.str
    steps: StepFilter
    base: Ref
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., source: Ref | None = ..., axes: Ref | None = ..., orientations: _abc.Iterable[ElementOrientation] | None = ..., rotated: RotatedFrame | None = ..., cylindrical: CylindricalFrame | None = ..., field_name: _b.str | None = ..., new_field_name: _b.str | None = ..., steps: StepFilter | None = ..., base: Ref | None = ...) -> None: ...

class TurnFromElementAxesResponse(_message.Message):
    handle: Handle
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, handle: Handle | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class TableColumn(_message.Message):
    name: _b.str
    integers: _containers.RepeatedScalarFieldContainer[_b.int]
    reals: _containers.RepeatedScalarFieldContainer[_b.float]
    texts: _containers.RepeatedScalarFieldContainer[_b.str]
    rows: _containers.RepeatedScalarFieldContainer[_b.int]
    def __init__(self, *, name: _b.str | None = ..., integers: _abc.Iterable[_b.int] | None = ..., reals: _abc.Iterable[_b.float] | None = ..., texts: _abc.Iterable[_b.str] | None = ..., rows: _abc.Iterable[_b.int] | None = ...) -> None: ...

class CreateTableRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    output: Output
    columns: _containers.RepeatedCompositeFieldContainer[TableColumn]
    function: Ref
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., columns: _abc.Iterable[TableColumn] | None = ..., function: Ref | None = ...) -> None: ...

class CreateTableResponse(_message.Message):
    handle: Handle
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, handle: Handle | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class ImportTableRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    output: Output
    file: FileSource
    format: _b.int
    separator: _b.str
    number: _b.int
    text_columns: _containers.RepeatedScalarFieldContainer[_b.str]
    rename_duplicates: _b.bool
    encoding: _b.str
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., file: FileSource | None = ..., format: _b.int | None = ..., separator: _b.str | None = ..., number: _b.int | None = ..., text_columns: _abc.Iterable[_b.str] | None = ..., rename_duplicates: _b.bool | None = ..., encoding: _b.str | None = ...) -> None: ...

class ImportTableResponse(_message.Message):
    handle: Handle
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, handle: Handle | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class ImportPointsRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    output: Output
    file: FileSource
    coordinates: _containers.RepeatedScalarFieldContainer[_b.str]
    columns: _containers.RepeatedScalarFieldContainer[_b.str]
    separator: _b.str
    encoding: _b.str
    text_columns: _containers.RepeatedScalarFieldContainer[_b.str]
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., file: FileSource | None = ..., coordinates: _abc.Iterable[_b.str] | None = ..., columns: _abc.Iterable[_b.str] | None = ..., separator: _b.str | None = ..., encoding: _b.str | None = ..., text_columns: _abc.Iterable[_b.str] | None = ...) -> None: ...

class ImportPointsResponse(_message.Message):
    handle: Handle
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, handle: Handle | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class ExportTableRequest(_message.Message):
    workspace: _b.str
    table: Ref
    file_name: _b.str
    format: _b.int
    separator: _b.str
    scientific_decimals: _b.int
    fixed_decimals: _b.int
    server_folder: _b.str
    def __init__(self, *, workspace: _b.str | None = ..., table: Ref | None = ..., file_name: _b.str | None = ..., format: _b.int | None = ..., separator: _b.str | None = ..., scientific_decimals: _b.int | None = ..., fixed_decimals: _b.int | None = ..., server_folder: _b.str | None = ...) -> None: ...

class ExportTableResponse(_message.Message):
    chunk: FileChunk
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, chunk: FileChunk | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class ReadTableRequest(_message.Message):
    workspace: _b.str
    table: Ref
    first_row: _b.int
    row_limit: _b.int
    def __init__(self, *, workspace: _b.str | None = ..., table: Ref | None = ..., first_row: _b.int | None = ..., row_limit: _b.int | None = ...) -> None: ...

class ReadTableResponse(_message.Message):
    columns: _containers.RepeatedCompositeFieldContainer[TableColumn]
    next_row: _b.int
    row_count: _b.int
    title: _b.str
    def __init__(self, *, columns: _abc.Iterable[TableColumn] | None = ..., next_row: _b.int | None = ..., row_count: _b.int | None = ..., title: _b.str | None = ...) -> None: ...

class FilterTableRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    output: Output
    table: Ref
    conditions: _containers.RepeatedCompositeFieldContainer[RowCondition]
    sort_by: _containers.RepeatedScalarFieldContainer[_b.str]
    descending: _b.bool
    columns: _containers.RepeatedScalarFieldContainer[_b.str]
    new_names: _containers.ScalarMap[_b.str, _b.str]
    drop_empty: _b.bool
    empty_first: _b.bool
    constants: _containers.RepeatedCompositeFieldContainer[TableColumn]
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., table: Ref | None = ..., conditions: _abc.Iterable[RowCondition] | None = ..., sort_by: _abc.Iterable[_b.str] | None = ..., descending: _b.bool | None = ..., columns: _abc.Iterable[_b.str] | None = ..., new_names: _abc.Mapping[_b.str, _b.str] | None = ..., drop_empty: _b.bool | None = ..., empty_first: _b.bool | None = ..., constants: _abc.Iterable[TableColumn] | None = ...) -> None: ...

class FilterTableResponse(_message.Message):
    handle: Handle
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, handle: Handle | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class RowCondition(_message.Message):
    column: _b.str
    test: _b.int
    number: _b.float
    text: _b.str
    tolerance: Tolerance
    def __init__(self, *, column: _b.str | None = ..., test: _b.int | None = ..., number: _b.float | None = ..., text: _b.str | None = ..., tolerance: Tolerance | None = ...) -> None: ...

class AddColumnRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    output: Output
    table: Ref
    column: TableColumn
    function: Ref
    arguments: _containers.RepeatedScalarFieldContainer[_b.str]
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., table: Ref | None = ..., column: TableColumn | None = ..., function: Ref | None = ..., arguments: _abc.Iterable[_b.str] | None = ...) -> None: ...

class AddColumnResponse(_message.Message):
    handle: Handle
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, handle: Handle | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class JoinTablesRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    output: Output
    table: Ref
    other: Ref
    keys: _containers.RepeatedScalarFieldContainer[_b.str]
    only_merged: _b.bool
    key_decimals: _b.int
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., table: Ref | None = ..., other: Ref | None = ..., keys: _abc.Iterable[_b.str] | None = ..., only_merged: _b.bool | None = ..., key_decimals: _b.int | None = ...) -> None: ...

class JoinTablesResponse(_message.Message):
    handle: Handle
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, handle: Handle | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class SummarizeColumnRequest(_message.Message):
    workspace: _b.str
    table: Ref
    column: _b.str
    def __init__(self, *, workspace: _b.str | None = ..., table: Ref | None = ..., column: _b.str | None = ...) -> None: ...

class SummarizeColumnResponse(_message.Message):
    count: _b.int
    minimum: _b.float
    maximum: _b.float
    sum: _b.float
    sum_of_magnitudes: _b.float
    def __init__(self, *, count: _b.int | None = ..., minimum: _b.float | None = ..., maximum: _b.float | None = ..., sum: _b.float | None = ..., sum_of_magnitudes: _b.float | None = ...) -> None: ...

class TableToFunctionRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    output: Output
    table: Ref
    abscissa: _b.str
    ordinate: _b.str
    parameter: _b.str
    interpolation: Interpolation
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., table: Ref | None = ..., abscissa: _b.str | None = ..., ordinate: _b.str | None = ..., parameter: _b.str | None = ..., interpolation: Interpolation | None = ...) -> None: ...

class TableToFunctionResponse(_message.Message):
    handle: Handle
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, handle: Handle | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class TableToFieldRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    output: Output
    table: Ref
    target: Target
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., table: Ref | None = ..., target: Target | None = ...) -> None: ...

class TableToFieldResponse(_message.Message):
    handle: Handle
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, handle: Handle | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class FieldToTableRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    output: Output
    field: Ref
    region: Region
    components: _containers.RepeatedScalarFieldContainer[_b.str]
    mesh_names: _b.bool
    field_name: _b.str
    steps: StepFilter
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., field: Ref | None = ..., region: Region | None = ..., components: _abc.Iterable[_b.str] | None = ..., mesh_names: _b.bool | None = ..., field_name: _b.str | None = ..., steps: StepFilter | None = ...) -> None: ...

class FieldToTableResponse(_message.Message):
    handle: Handle
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, handle: Handle | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class PermuteFieldsRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    output: Output
    source: Ref
    step: StepSelector
    target: Ref
    moves: _containers.RepeatedCompositeFieldContainer[GroupMove]
    field_names: _containers.RepeatedScalarFieldContainer[_b.str]
    source_mesh: Ref
    target_mesh: Ref
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., source: Ref | None = ..., step: StepSelector | None = ..., target: Ref | None = ..., moves: _abc.Iterable[GroupMove] | None = ..., field_names: _abc.Iterable[_b.str] | None = ..., source_mesh: Ref | None = ..., target_mesh: Ref | None = ...) -> None: ...

class PermuteFieldsResponse(_message.Message):
    handle: Handle
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, handle: Handle | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class GroupMove(_message.Message):
    source_group: _b.str
    target_group: _b.str
    translation: _containers.RepeatedScalarFieldContainer[_b.float]
    precision: _b.float
    def __init__(self, *, source_group: _b.str | None = ..., target_group: _b.str | None = ..., translation: _abc.Iterable[_b.float] | None = ..., precision: _b.float | None = ...) -> None: ...

class RevolveProfileRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    output: Output
    mesh: Ref
    table: Ref
    axis: _containers.RepeatedScalarFieldContainer[_b.float]
    wall_start: _containers.RepeatedScalarFieldContainer[_b.float]
    instants: Reals
    tolerance: Tolerance
    left: _b.int
    right: _b.int
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., mesh: Ref | None = ..., table: Ref | None = ..., axis: _abc.Iterable[_b.float] | None = ..., wall_start: _abc.Iterable[_b.float] | None = ..., instants: Reals | None = ..., tolerance: Tolerance | None = ..., left: _b.int | None = ..., right: _b.int | None = ...) -> None: ...

class RevolveProfileResponse(_message.Message):
    handle: Handle
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, handle: Handle | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...

class ComputeLayerTemperaturesRequest(_message.Message):
    workspace: _b.str
    request_id: _b.str
    output: Output
    source: Ref
    characteristics: Ref
    model: Ref
    instants: Reals
    tolerance: Tolerance
    region: Region
    def __init__(self, *, workspace: _b.str | None = ..., request_id: _b.str | None = ..., output: Output | None = ..., source: Ref | None = ..., characteristics: Ref | None = ..., model: Ref | None = ..., instants: Reals | None = ..., tolerance: Tolerance | None = ..., region: Region | None = ...) -> None: ...

class ComputeLayerTemperaturesResponse(_message.Message):
    handle: Handle
    warnings: _containers.RepeatedCompositeFieldContainer[Warning]
    def __init__(self, *, handle: Handle | None = ..., warnings: _abc.Iterable[Warning] | None = ...) -> None: ...
