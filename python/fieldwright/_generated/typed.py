"""Written by `python tools/generate` from `proto/`. Do not edit."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Literal, TypeAlias, TypedDict

from .. import messages
from .._types import HandleLike, Many, Path, Several, Unchecked

Kind: TypeAlias = Literal["mesh", "model", "field", "result", "function", "list", "table", "numbering", "matrix", "crack", "material", "material_field", "characteristics", "load", "file", "weights"]

Location: TypeAlias = Literal["nodes", "regions", "cell_nodes", "gauss_points", "cells"]

Phenomenon: TypeAlias = Literal["mechanics", "thermal", "acoustics"]

ResultKind: TypeAlias = Literal["elastic", "nonlinear", "thermal", "drying", "state_variables", "loading", "transient", "harmonic", "load_cases", "modes", "complex_modes", "fourier_elastic", "fourier_thermal", "generic"]

Idealization: TypeAlias = Literal["solid", "plane", "plane_strain", "plane_stress", "axisymmetric"]

Symmetry: TypeAlias = Literal["symmetric", "antisymmetric", "both"]

Extreme: TypeAlias = Literal["maximum", "minimum", "maximum_magnitude", "minimum_magnitude", "maximum_translation"]

EnvelopeReport: TypeAlias = Literal["value", "magnitude", "instant", "index"]

CombinationRule: TypeAlias = Literal["linear", "srss"]

CrackField: TypeAlias = Literal["normal", "tangent", "normal_gradient", "tangent_gradient", "status", "real_status", "front_basis"]

AxisScale: TypeAlias = Literal["linear", "log"]

Extrapolation: TypeAlias = Literal["excluded", "constant", "linear"]

FunctionCombination: TypeAlias = Literal["sum", "product", "mean", "maximum", "minimum", "join_keeping_left", "join_keeping_right"]

ComplexPart: TypeAlias = Literal["real", "imaginary", "modulus", "phase"]

Form: TypeAlias = Literal["scalars", "vector", "symmetric_tensor", "full_tensor", "shell", "beam"]

Nature: TypeAlias = Literal["stress", "strain", "engineering_strain"]

Axes: TypeAlias = Literal["global", "element", "by_element_kind"]

Durability: TypeAlias = Literal["durable", "scratch"]

ProjectionMethod: TypeAlias = Literal["collocation", "conservative", "smooth"]

Treatment: TypeAlias = Literal["density", "pressure", "nodal_forces"]

ProjectionProduct: TypeAlias = Literal["values", "report", "weights"]

Derived: TypeAlias = Literal["norm", "von_mises", "tresca", "trace", "principal_values", "principal_directions", "equivalents"]

WaveKind: TypeAlias = Literal["p", "s", "sv", "sh"]

Derivative: TypeAlias = Literal["gradient", "divergence", "curl"]

StrainPart: TypeAlias = Literal["total", "thermal", "mechanical", "plastic"]

FileFormat: TypeAlias = Literal["med", "mail", "gmsh", "vtu", "pvd", "inp", "frd", "dat", "vtk", "vtp", "pvtu", "vtm", "vtkhdf", "stl", "exodus", "xdmf", "unv", "vts"]

Gaps: TypeAlias = Literal["zero", "refuse"]

Card: TypeAlias = Literal["temperature", "initial_temperature", "pressure", "force", "displacement", "initial_stress"]

MeanRule: TypeAlias = Literal["goodman", "gerber"]

CountedStress: TypeAlias = Literal["signed_von_mises", "largest_principal"]

GroupPosition: TypeAlias = Literal["first", "middle", "last"]

LocusShape: TypeAlias = Literal["point", "line", "plane"]

NodeQuorum: TypeAlias = Literal["any", "all", "majority", "vertices"]

NodeRole: TypeAlias = Literal["vertex", "edge", "centre"]

OrderChange: TypeAlias = Literal["quadratic", "linear", "hexa27", "penta18"]

PathMeasures: TypeAlias = Literal["invariants", "principal"]

PathSummary: TypeAlias = Literal["linear_fit", "mean", "extremes"]

SectionMethod: TypeAlias = Literal["equilibrium", "integral", "nodal_forces"]

ShellLevel: TypeAlias = Literal["bottom", "middle", "top", "all"]

TableFormat: TypeAlias = Literal["csv", "aster", "plain", "free"]

RowTest: TypeAlias = Literal["equal", "not_equal", "less", "at_most", "greater", "at_least", "empty", "filled", "maximum", "minimum", "maximum_magnitude", "minimum_magnitude", "matches"]

class Ref(TypedDict, total=False):
    """Names a stored concept. A pipeline and the Python client also take the bare name."""
    name: str | None
    version: int | None
    workspace: str | None

RefLike: TypeAlias = "HandleLike | str | Ref | messages.Ref | Unchecked"

class Output(TypedDict, total=False):
    """Says under which name an operation publishes the concept that it makes."""
    name: str | None
    replace: bool | None
    if_version: int | None
    title: str | None
    expected_field_type: str | None

OutputLike: TypeAlias = "Output | messages.Output | Unchecked"

class Region(TypedDict, total=False):
    """A part of a mesh. Its selections add up. On nodes, a cell stands for all its nodes. A request that leaves its region out means the whole mesh; a region that lists nothing is refused."""
    all: bool | None
    cell_groups: Many[str] | None
    node_groups: Many[str] | None
    cell_names: Many[str] | None
    node_names: Many[str] | None
    cells: Many[int] | None
    nodes: Many[int] | None

RegionLike: TypeAlias = "str | Region | messages.Region | Unchecked"

class Target(TypedDict, total=False):
    """What field to make, and on what."""
    location: Location | int | None
    quantity: str | None
    mesh: RefLike | None
    model: RefLike | None
    option: str | None
    fill_with_zero: bool | None
    like: RefLike | None
    sub_points: RefLike | None

TargetLike: TypeAlias = "Target | messages.Target | Unchecked"

class Body(TypedDict, total=False):
    """What a mesh cannot say of the body that it stands for. A solid needs none of it."""
    model: RefLike | None
    idealization: Idealization | int | None
    thickness: float | None
    per_radian: bool | None

BodyLike: TypeAlias = "Body | messages.Body | Unchecked"

class Complex(TypedDict, total=False):
    """Complex"""
    real: float | None
    imaginary: float | None

ComplexLike: TypeAlias = "complex | Complex | messages.Complex | Unchecked"

class Reals(TypedDict, total=False):
    """Instants or frequencies: written out, or a stored list."""
    values: Many[float] | None
    list: RefLike | None

RealsLike: TypeAlias = "HandleLike | Many[float] | str | Reals | messages.Reals | Unchecked"

class Tolerance(TypedDict, total=False):
    """How near a stored instant or frequency must be to the one asked for (CRITERE, PRECISION). Unless the request says otherwise, the default is a relative 1e-6."""
    relative: float | None
    absolute: float | None

ToleranceLike: TypeAlias = "Tolerance | messages.Tolerance | Unchecked"

class NodeComponent(TypedDict, total=False):
    """The two words that name a static mode (NOEUD_CMP)."""
    node: str | None
    component: str | None

NodeComponentLike: TypeAlias = "NodeComponent | messages.NodeComponent | Unchecked"

class StepSelector(TypedDict, total=False):
    """Finds exactly one step of a result."""
    index: int | None
    instant: float | None
    frequency: float | None
    mode: int | None
    load_case: str | None
    node_component: NodeComponentLike | None
    angle: float | None
    tolerance: ToleranceLike | None

StepSelectorLike: TypeAlias = "StepSelector | messages.StepSelector | Unchecked"

class StepFilter(TypedDict, total=False):
    """Chooses steps of a result, by one of its lists. A request that leaves it out means all steps."""
    indices: Many[int] | None
    instants: RealsLike | None
    frequencies: RealsLike | None
    modes: Many[int] | None
    load_cases: Many[str] | None
    node_components: Many[NodeComponentLike] | None
    angles: Many[float] | None
    tolerance: ToleranceLike | None

StepFilterLike: TypeAlias = "StepFilter | messages.StepFilter | Unchecked"

class StepAssignment(TypedDict, total=False):
    """One field, and the steps that it goes to. Give the access values that the kind of result has."""
    field_name: str | None
    field: RefLike | None
    instants: RealsLike | None
    frequencies: RealsLike | None
    first: int | None
    last: int | None
    tolerance: ToleranceLike | None
    index: int | None
    mode: int | None
    load_case: str | None
    node_component: NodeComponentLike | None
    angle: float | None
    damping: float | None
    symmetry: Symmetry | int | None
    model: RefLike | None
    materials: RefLike | None
    characteristics: RefLike | None
    loads: Several[RefLike] | None

StepAssignmentLike: TypeAlias = "StepAssignment | messages.StepAssignment | Unchecked"

class Excitation(TypedDict, total=False):
    """Excitation"""
    load: RefLike | None
    functions: Mapping[str, RefLike] | None
    settings: Mapping[str, str] | None

ExcitationLike: TypeAlias = "Excitation | messages.Excitation | Unchecked"

class Behaviour(TypedDict, total=False):
    """Behaviour"""
    settings: Mapping[str, str] | None

BehaviourLike: TypeAlias = "Behaviour | messages.Behaviour | Unchecked"

class ShiftedResult(TypedDict, total=False):
    """ShiftedResult"""
    result: RefLike | None
    shift: float | None

ShiftedResultLike: TypeAlias = "ShiftedResult | messages.ShiftedResult | Unchecked"

class ResultTerm(TypedDict, total=False):
    """ResultTerm"""
    result: RefLike | None
    coefficient: float | None
    step: StepSelectorLike | None

ResultTermLike: TypeAlias = "ResultTerm | messages.ResultTerm | Unchecked"

class ResultStep(TypedDict, total=False):
    """ResultStep"""
    result: RefLike | None
    step: StepSelectorLike | None

ResultStepLike: TypeAlias = "HandleLike | str | ResultStep | messages.ResultStep | Unchecked"

class LoadCombination(TypedDict, total=False):
    """LoadCombination"""
    name: str | None
    factors: Mapping[str, float] | None
    rule: CombinationRule | int | None

LoadCombinationLike: TypeAlias = "LoadCombination | messages.LoadCombination | Unchecked"

class CrackLevelSets(TypedDict, total=False):
    """Two functions of X, Y and Z."""
    normal: RefLike | None
    tangent: RefLike | None

CrackLevelSetsLike: TypeAlias = "CrackLevelSets | messages.CrackLevelSets | Unchecked"

class CrackLine(TypedDict, total=False):
    """CrackLine"""
    point: Many[float] | None
    direction: Many[float] | None

CrackLineLike: TypeAlias = "CrackLine | messages.CrackLine | Unchecked"

class CrackSegment(TypedDict, total=False):
    """CrackSegment"""
    start: Many[float] | None
    end: Many[float] | None

CrackSegmentLike: TypeAlias = "CrackSegment | messages.CrackSegment | Unchecked"

class CrackHalfPlane(TypedDict, total=False):
    """CrackHalfPlane"""
    point: Many[float] | None
    normal: Many[float] | None
    direction: Many[float] | None

CrackHalfPlaneLike: TypeAlias = "CrackHalfPlane | messages.CrackHalfPlane | Unchecked"

class CrackEllipse(TypedDict, total=False):
    """CrackEllipse"""
    centre: Many[float] | None
    x_axis: Many[float] | None
    y_axis: Many[float] | None
    x_radius: float | None
    y_radius: float | None
    outside: bool | None

CrackEllipseLike: TypeAlias = "CrackEllipse | messages.CrackEllipse | Unchecked"

class CellBlock(TypedDict, total=False):
    """Consecutive cells of one type."""
    cell_type: str | None
    nodes: Many[int] | None

CellBlockLike: TypeAlias = "CellBlock | messages.CellBlock | Unchecked"

class GroupMembers(TypedDict, total=False):
    """GroupMembers"""
    name: str | None
    members: Many[int] | None

GroupMembersLike: TypeAlias = "GroupMembers | messages.GroupMembers | Unchecked"

class GroupSize(TypedDict, total=False):
    """GroupSize"""
    name: str | None
    size: int | None

GroupSizeLike: TypeAlias = "GroupSize | messages.GroupSize | Unchecked"

class MeshHeader(TypedDict, total=False):
    """Announces these arrays, in this order: `node_count` doubles for each of X, Y and, in three dimensions, Z; one byte for each cell, its type's position in `cell_types`; `connectivity_size` uint32, the nodes of one cell after another; the members of each cell group and then of each node group, as uint32; the names of the nodes; the names of the cells."""
    dimension: int | None
    node_count: int | None
    cell_count: int | None
    cell_types: Many[str] | None
    connectivity_size: int | None
    cell_groups: Many[GroupSizeLike] | None
    node_groups: Many[GroupSizeLike] | None
    node_name_bytes: int | None
    cell_name_bytes: int | None

MeshHeaderLike: TypeAlias = "MeshHeader | messages.MeshHeader | Unchecked"

class StoredMeshStream(TypedDict, total=False):
    """What UploadMesh would get, with its data in a file that JoinFiles has put together."""
    header: MeshHeaderLike | None
    file: RefLike | None

StoredMeshStreamLike: TypeAlias = "StoredMeshStream | messages.StoredMeshStream | Unchecked"

class FieldHeader(TypedDict, total=False):
    """Announces these arrays, in this order: with `ids_listed`, one uint32 for each entity, its number in the mesh; with `counts_listed`, one uint32 for each entity, its number of points, and then one for each entity, its number of sub-points; and the arrays of each column."""
    entity_count: int | None
    ids_listed: bool | None
    counts_listed: bool | None
    points: int | None
    sub_points: int | None
    columns: Many[ColumnHeaderLike] | None

FieldHeaderLike: TypeAlias = "FieldHeader | messages.FieldHeader | Unchecked"

class ColumnHeader(TypedDict, total=False):
    """Announces these arrays, in this order: with `partial`, one byte for each entity, 1 if it holds the component and 0 if not; `value_count` doubles, for the places of the entities that do; and in a complex field as many imaginary parts. Integers travel as doubles, exact below 2^53."""
    component: str | None
    partial: bool | None
    value_count: int | None

ColumnHeaderLike: TypeAlias = "ColumnHeader | messages.ColumnHeader | Unchecked"

class ComponentValues(TypedDict, total=False):
    """One component of a new field."""
    component: str | None
    entities: Many[int] | None
    values: Many[float] | None
    imaginary: Many[float] | None

ComponentValuesLike: TypeAlias = "ComponentValues | messages.ComponentValues | Unchecked"

class StoredFieldStream(TypedDict, total=False):
    """What UploadField would get, with its data in a file that JoinFiles has put together."""
    header: FieldHeaderLike | None
    file: RefLike | None

StoredFieldStreamLike: TypeAlias = "StoredFieldStream | messages.StoredFieldStream | Unchecked"

class Interpolation(TypedDict, total=False):
    """How points are joined and extended. By default: straight lines, and no value beyond the ends."""
    abscissa: AxisScale | int | None
    ordinate: AxisScale | int | None
    left: Extrapolation | int | None
    right: Extrapolation | int | None

InterpolationLike: TypeAlias = "Interpolation | messages.Interpolation | Unchecked"

class Curve(TypedDict, total=False):
    """Points, and the rule that joins them."""
    abscissas: RealsLike | None
    ordinates: RealsLike | None
    interpolation: InterpolationLike | None

CurveLike: TypeAlias = "Curve | messages.Curve | Unchecked"

class FamilyMember(TypedDict, total=False):
    """FamilyMember"""
    value: float | None
    function: RefLike | None
    curve: CurveLike | None

FamilyMemberLike: TypeAlias = "FamilyMember | messages.FamilyMember | Unchecked"

class Sampling(TypedDict, total=False):
    """Sampling"""
    values: RealsLike | None
    parameter: str | None
    interpolation: InterpolationLike | None

SamplingLike: TypeAlias = "Sampling | messages.Sampling | Unchecked"

class FunctionTerm(TypedDict, total=False):
    """FunctionTerm"""
    function: RefLike | None
    coefficient: float | None

FunctionTermLike: TypeAlias = "HandleLike | str | FunctionTerm | messages.FunctionTerm | Unchecked"

class ListInterval(TypedDict, total=False):
    """ListInterval"""
    until: float | None
    count: int | None
    step: float | None

ListIntervalLike: TypeAlias = "ListInterval | messages.ListInterval | Unchecked"

class ElementAssignment(TypedDict, total=False):
    """ElementAssignment"""
    region: RegionLike | None
    phenomenon: Phenomenon | int | None
    modelisation: str | None

ElementAssignmentLike: TypeAlias = "ElementAssignment | messages.ElementAssignment | Unchecked"

class Assignment(TypedDict, total=False):
    """One value for each component, in the list that fits the quantity's scalar type."""
    region: RegionLike | None
    components: Many[str] | None
    values: Many[float] | None
    integers: Many[int] | None
    complexes: Many[ComplexLike] | None
    functions: Several[RefLike] | None

AssignmentLike: TypeAlias = "Assignment | messages.Assignment | Unchecked"

class Piece(TypedDict, total=False):
    """Piece"""
    field: RefLike | None
    region: RegionLike | None
    components: Many[str] | None
    rename_to: Many[str] | None
    accumulate: bool | None
    coefficient: float | None
    complex_coefficient: ComplexLike | None

PieceLike: TypeAlias = "Piece | messages.Piece | Unchecked"

class Term(TypedDict, total=False):
    """Term"""
    field: RefLike | None
    coefficient: float | None
    complex_coefficient: ComplexLike | None

TermLike: TypeAlias = "Term | messages.Term | Unchecked"

class Declaration(TypedDict, total=False):
    """What it leaves out stays as it was."""
    components: Many[str] | None
    form: Form | int | None
    nature: Nature | int | None
    axes: Axes | int | None
    unit: str | None

DeclarationLike: TypeAlias = "Declaration | messages.Declaration | Unchecked"

class Xyz(TypedDict, total=False):
    """A point or a direction. On a plane mesh, z is 0."""
    x: float | None
    y: float | None
    z: float | None

XyzLike: TypeAlias = "Iterable[float] | Xyz | messages.Xyz | Unchecked"

class ProbeLine(TypedDict, total=False):
    """ProbeLine"""
    start: XyzLike | str | None
    end: XyzLike | str | None
    point_count: int | None

ProbeLineLike: TypeAlias = "ProbeLine | messages.ProbeLine | Unchecked"

class ProjectionPair(TypedDict, total=False):
    """ProjectionPair"""
    source: RegionLike | None
    target: RegionLike | None
    dimension: int | None
    source_map: Several[RefLike] | None
    target_map: Several[RefLike] | None

ProjectionPairLike: TypeAlias = "ProjectionPair | messages.ProjectionPair | Unchecked"

class RotatedFrame(TypedDict, total=False):
    """Give either angles or both axes."""
    angles: Many[float] | None
    x_axis: XyzLike | None
    y_axis: XyzLike | None

RotatedFrameLike: TypeAlias = "RotatedFrame | messages.RotatedFrame | Unchecked"

class CylindricalFrame(TypedDict, total=False):
    """The components X, Y and Z become radial, tangential and axial."""
    origin: XyzLike | str | None
    axis: XyzLike | None
    axial_second: bool | None

CylindricalFrameLike: TypeAlias = "CylindricalFrame | messages.CylindricalFrame | Unchecked"

class ComponentSet(TypedDict, total=False):
    """ComponentSet"""
    components: Many[str] | None

ComponentSetLike: TypeAlias = "ComponentSet | messages.ComponentSet | Unchecked"

class CalculatorInput(TypedDict, total=False):
    """CalculatorInput"""
    source: RefLike | None
    field_name: str | None

CalculatorInputLike: TypeAlias = "CalculatorInput | messages.CalculatorInput | Unchecked"

class CalculatorFormula(TypedDict, total=False):
    """CalculatorFormula"""
    component: str | None
    expression: str | None

CalculatorFormulaLike: TypeAlias = "CalculatorFormula | messages.CalculatorFormula | Unchecked"

class Property(TypedDict, total=False):
    """Something that is remembered as text. Operations read only the numbers that a material has under code_aster's keywords for its coefficients, such as ALPHA in ELAS or LAMBDA in THER."""
    name: str | None
    region: RegionLike | None
    settings: Mapping[str, str] | None

PropertyLike: TypeAlias = "Property | messages.Property | Unchecked"

class Elasticity(TypedDict, total=False):
    """Elasticity"""
    young_modulus: float | None
    poisson_ratio: float | None
    density: float | None
    damping_factor: float | None
    characteristic_length: float | None

ElasticityLike: TypeAlias = "Elasticity | messages.Elasticity | Unchecked"

class MaterialFunctions(TypedDict, total=False):
    """Functions of TEMP, and also of INST, X, Y and Z (ELAS_FO, THER_FO, THER_NL)."""
    young_modulus: RefLike | None
    poisson_ratio: RefLike | None
    density: RefLike | None
    thermal_expansion: RefLike | None
    expansion_origin: float | None
    conductivity: RefLike | None
    rebasing_tolerance: float | None

MaterialFunctionsLike: TypeAlias = "MaterialFunctions | messages.MaterialFunctions | Unchecked"

class Temperature(TypedDict, total=False):
    """The temperature of a body, for its thermal strain and for coefficients that depend on it."""
    source: RefLike | None
    value: float | None
    field_name: str | None
    reference: float | None
    region: RegionLike | None
    before: Extrapolation | int | None
    after: Extrapolation | int | None
    clock: RefLike | None

TemperatureLike: TypeAlias = "Temperature | messages.Temperature | Unchecked"

class MaterialAssignment(TypedDict, total=False):
    """MaterialAssignment"""
    region: RegionLike | None
    material: RefLike | None

MaterialAssignmentLike: TypeAlias = "MaterialAssignment | messages.MaterialAssignment | Unchecked"

class ShellSection(TypedDict, total=False):
    """A shell has three sub-points a layer: bottom, middle and top, from the lowest layer up."""
    region: RegionLike | None
    thickness: float | None
    layers: int | None
    offset: float | None

ShellSectionLike: TypeAlias = "ShellSection | messages.ShellSection | Unchecked"

class PipeSection(TypedDict, total=False):
    """A pipe has (2 layers + 1) (2 sectors + 1) sub-points."""
    region: RegionLike | None
    layers: int | None
    sectors: int | None

PipeSectionLike: TypeAlias = "PipeSection | messages.PipeSection | Unchecked"

class FibreSection(TypedDict, total=False):
    """A multifibre beam has one sub-point a fibre."""
    region: RegionLike | None
    count: int | None

FibreSectionLike: TypeAlias = "FibreSection | messages.FibreSection | Unchecked"

class Acceleration(TypedDict, total=False):
    """Acceleration"""
    region: RegionLike | None
    gravity: XyzLike | None
    rotation: RotationLike | None
    magnitude: float | None

AccelerationLike: TypeAlias = "Acceleration | messages.Acceleration | Unchecked"

class Rotation(TypedDict, total=False):
    """A steady rotation."""
    speed: float | None
    axis: XyzLike | None
    centre: XyzLike | str | None

RotationLike: TypeAlias = "Rotation | messages.Rotation | Unchecked"

class AppliedForce(TypedDict, total=False):
    """The keys of both maps are among FX, FY, FZ, MX, MY and MZ, in the global frame."""
    region: RegionLike | None
    values: Mapping[str, float] | None
    functions: Mapping[str, RefLike] | None

AppliedForceLike: TypeAlias = "AppliedForce | messages.AppliedForce | Unchecked"

class PlaneWave(TypedDict, total=False):
    """A seismic wave that comes in through cells of D_PLAN_ABSO or 3D_ABSO, whose normals point out. The vertical is Y in 2D and Z in 3D."""
    region: RegionLike | None
    kind: WaveKind | int | None
    direction: Many[float] | None
    velocity: RefLike | None
    displacement: RefLike | None
    source: Many[float] | None
    surface: Many[float] | None
    source_distance: float | None
    mirror_distance: float | None

PlaneWaveLike: TypeAlias = "PlaneWave | messages.PlaneWave | Unchecked"

class MaterialInput(TypedDict, total=False):
    """What a body is made of: a stored concept, or else constants for all its cells."""
    source: RefLike | None
    young_modulus: float | None
    poisson_ratio: float | None
    thermal_expansion: float | None
    conductivity: float | None

MaterialInputLike: TypeAlias = "HandleLike | str | MaterialInput | messages.MaterialInput | Unchecked"

class FileSource(TypedDict, total=False):
    """A file to read. The Python client and a pipeline also take a local path."""
    upload: RefLike | None
    data: bytes | None
    in_place: FileInPlaceLike | None
    name: str | None

FileSourceLike: TypeAlias = "Path | bytes | HandleLike | FileSource | messages.FileSource | Unchecked"

class FileInPlace(TypedDict, total=False):
    """A file on the server's machine."""
    path: str | None
    stamp: FileStampLike | None

FileInPlaceLike: TypeAlias = "FileInPlace | messages.FileInPlace | Unchecked"

class FileStamp(TypedDict, total=False):
    """What `stat` says of a file, which tells it from other files and from its own earlier states."""
    size: int | None
    inode: int | None
    modified: int | None
    changed: int | None

FileStampLike: TypeAlias = "FileStamp | messages.FileStamp | Unchecked"

class StepNumbers(TypedDict, total=False):
    """The two numbers by which a MED file knows a step. Each is -1 where the file has none."""
    time_step: int | None
    iteration: int | None

StepNumbersLike: TypeAlias = "StepNumbers | messages.StepNumbers | Unchecked"

class FieldImport(TypedDict, total=False):
    """One field of a file, and what to make of it (FORMAT_MED)."""
    name_in_file: str | None
    name: str | None
    location: Location | int | None
    quantity: str | None
    components_in_file: Many[str] | None
    components: Many[str] | None
    imaginary_name_in_file: str | None
    as_stored: bool | None

FieldImportLike: TypeAlias = "FieldImport | messages.FieldImport | Unchecked"

class ExportItem(TypedDict, total=False):
    """A mesh, or a field or a result with its mesh. VTU has the groups of a mesh that is an item."""
    concept: RefLike | None
    name: str | None
    field_names: Many[str] | None
    names_in_file: Many[str] | None
    steps: StepFilterLike | None
    components: Many[str] | None
    region: RegionLike | None
    part: ComplexPart | int | None
    card: Card | int | None

ExportItemLike: TypeAlias = "HandleLike | str | ExportItem | messages.ExportItem | Unchecked"

class DeckElement(TypedDict, total=False):
    """An element of CalculiX, and the cells that become it."""
    name: str | None
    region: RegionLike | None

DeckElementLike: TypeAlias = "str | DeckElement | messages.DeckElement | Unchecked"

class Signal(TypedDict, total=False):
    """Values in the order of time: written out, or stored."""
    values: Many[float] | None
    source: RefLike | None
    column: str | None

SignalLike: TypeAlias = "HandleLike | Many[float] | str | Signal | messages.Signal | Unchecked"

class SnCurve(TypedDict, total=False):
    """The number of cycles to failure, by the amplitude of the stress: half its range."""
    function: RefLike | None
    basquin: BasquinLike | None
    by_range: bool | None
    endurance_limit: float | None
    straight_extension: bool | None

SnCurveLike: TypeAlias = "SnCurve | messages.SnCurve | Unchecked"

class Basquin(TypedDict, total=False):
    """A cycle of the stress S does the damage `coefficient * S ** exponent`."""
    coefficient: float | None
    exponent: float | None

BasquinLike: TypeAlias = "Basquin | messages.Basquin | Unchecked"

class MeanCorrection(TypedDict, total=False):
    """Replaces a cycle by the one about zero that does the same damage (CORR_SIGM_MOYE)."""
    rule: MeanRule | int | None
    strength: float | None
    tension_only: bool | None

MeanCorrectionLike: TypeAlias = "MeanCorrection | messages.MeanCorrection | Unchecked"

class UnitLoad(TypedDict, total=False):
    """UnitLoad"""
    source: RefLike | None
    field_name: str | None
    step: StepSelectorLike | None
    history: SignalLike | None

UnitLoadLike: TypeAlias = "UnitLoad | messages.UnitLoad | Unchecked"

class Loading(TypedDict, total=False):
    """One load. Its vectors are in the global frame."""
    load: RefLike | None
    pressure: float | None
    pressure_field: RefLike | None
    traction: XyzLike | None
    traction_field: RefLike | None
    body_force: XyzLike | None
    gravity: XyzLike | None
    rotation: RotationLike | None
    nodal_forces: RefLike | None
    region: RegionLike | None
    field_name: str | None
    multiplier: RefLike | None

LoadingLike: TypeAlias = "Loading | messages.Loading | Unchecked"

class Matter(TypedDict, total=False):
    """What cells weigh."""
    density: float | None
    materials: RefLike | None
    sections: RefLike | None

MatterLike: TypeAlias = "Matter | messages.Matter | Unchecked"

class Extent(TypedDict, total=False):
    """Which cells an integral takes, and what they stand for."""
    body: BodyLike | None
    dimension: int | None
    sections: RefLike | None
    as_code_aster: bool | None

ExtentLike: TypeAlias = "Extent | messages.Extent | Unchecked"

class CellGroupDefinition(TypedDict, total=False):
    """A taken name is refused. An empty outcome warns and makes no group."""
    name: str | None
    region: RegionLike | None
    intersection: GroupNamesLike | None
    difference: GroupNamesLike | None
    slice: GroupSliceLike | None
    near: CellsNearLike | None
    on_nodes: CellsOnNodesLike | None
    facing: CellsFacingLike | None
    cell_type: str | None

CellGroupDefinitionLike: TypeAlias = "CellGroupDefinition | messages.CellGroupDefinition | Unchecked"

class NodeGroupDefinition(TypedDict, total=False):
    """A taken name is refused. An empty outcome warns and makes no group."""
    name: str | None
    region: RegionLike | None
    intersection: GroupNamesLike | None
    difference: GroupNamesLike | None
    slice: GroupSliceLike | None
    near: NodesNearLike | None
    of_cells: NodesOfCellsLike | None
    along: NodesAlongLike | None
    on_segment: NodesOnSegmentLike | None

NodeGroupDefinitionLike: TypeAlias = "NodeGroupDefinition | messages.NodeGroupDefinition | Unchecked"

class GroupNames(TypedDict, total=False):
    """GroupNames"""
    groups: Many[str] | None

GroupNamesLike: TypeAlias = "GroupNames | messages.GroupNames | Unchecked"

class GroupSlice(TypedDict, total=False):
    """Consecutive members of a group, counted from 1."""
    group: str | None
    first: int | None
    last: int | None
    position: GroupPosition | int | None

GroupSliceLike: TypeAlias = "GroupSlice | messages.GroupSlice | Unchecked"

class Locus(TypedDict, total=False):
    """A point, a line or a plane, from which distances are measured."""
    shape: LocusShape | int | None
    point: Many[float] | None
    node: RegionLike | None
    direction: Many[float] | None
    angles: Many[float] | None

LocusLike: TypeAlias = "Locus | messages.Locus | Unchecked"

class CellsNear(TypedDict, total=False):
    """Cells by their nodes within a distance of a locus (SPHERE, CYLINDRE, BANDE)."""
    locus: LocusLike | None
    distance: float | None
    quorum: NodeQuorum | int | None

CellsNearLike: TypeAlias = "CellsNear | messages.CellsNear | Unchecked"

class CellsOnNodes(TypedDict, total=False):
    """Cells by their nodes in a region (APPUI)."""
    nodes: RegionLike | None
    quorum: NodeQuorum | int | None

CellsOnNodesLike: TypeAlias = "CellsOnNodes | messages.CellsOnNodes | Unchecked"

class CellsFacing(TypedDict, total=False):
    """Faces, or segments on a plane mesh, by their normal (FACE_NORMALE)."""
    direction: Many[float] | None
    angles: Many[float] | None
    tolerance: float | None
    either_way: bool | None

CellsFacingLike: TypeAlias = "CellsFacing | messages.CellsFacing | Unchecked"

class NodesNear(TypedDict, total=False):
    """Nodes at a distance from a locus (PLAN, ENV_SPHERE, ENV_CYLINDRE)."""
    locus: LocusLike | None
    distance: float | None
    tolerance: float | None

NodesNearLike: TypeAlias = "NodesNear | messages.NodesNear | Unchecked"

class NodesOfCells(TypedDict, total=False):
    """The nodes of a cell group, in ascending order. The new group has that group's name by default. Here a taken name only warns, and the old group stays."""
    cell_group: str | None
    role: NodeRole | int | None

NodesOfCellsLike: TypeAlias = "NodesOfCells | messages.NodesOfCells | Unchecked"

class NodesAlong(TypedDict, total=False):
    """The nodes of a line of segments, in the order in which they are met (NOEUD_ORDO)."""
    segments: RegionLike | None
    origin: RegionLike | None
    end: RegionLike | None
    any_origin: bool | None
    direction: Many[float] | None

NodesAlongLike: TypeAlias = "NodesAlong | messages.NodesAlong | Unchecked"

class NodesOnSegment(TypedDict, total=False):
    """Nodes in their order from one node to another (SEGM_DROI_ORDO). A node that is beside that straight line, or past its end, is refused."""
    nodes: RegionLike | None
    origin: RegionLike | None
    end: RegionLike | None
    tolerance: ToleranceLike | None

NodesOnSegmentLike: TypeAlias = "NodesOnSegment | messages.NodesOnSegment | Unchecked"

class MeshBasis(TypedDict, total=False):
    """Expresses the coordinates in another right-handed basis."""
    x: Many[float] | None
    y: Many[float] | None

MeshBasisLike: TypeAlias = "MeshBasis | messages.MeshBasis | Unchecked"

class MeshRotation(TypedDict, total=False):
    """Right-handed."""
    point: Many[float] | None
    direction: Many[float] | None
    second_point: Many[float] | None
    angle: float | None

MeshRotationLike: TypeAlias = "MeshRotation | messages.MeshRotation | Unchecked"

class MeshMirror(TypedDict, total=False):
    """A plane; or, with two coordinates and one axis, a line. No cell is reordered."""
    point: Many[float] | None
    first_axis: Many[float] | None
    second_axis: Many[float] | None

MeshMirrorLike: TypeAlias = "MeshMirror | messages.MeshMirror | Unchecked"

class SkinOrientation(TypedDict, total=False):
    """Turns faces, or segments, so that their normals leave the cells that they bound."""
    skin: RegionLike | None
    inside: RegionLike | None

SkinOrientationLike: TypeAlias = "SkinOrientation | messages.SkinOrientation | Unchecked"

class CellOrientation(TypedDict, total=False):
    """Turns connected cells to agree with the first one, or with a direction at a node."""
    cells: RegionLike | None
    direction: Many[float] | None
    node: RegionLike | None

CellOrientationLike: TypeAlias = "CellOrientation | messages.CellOrientation | Unchecked"

class MeasuredLine(TypedDict, total=False):
    """One open line of segments, to measure from one of its ends."""
    segments: RegionLike | None
    origin: RegionLike | None

MeasuredLineLike: TypeAlias = "MeasuredLine | messages.MeasuredLine | Unchecked"

class InnerNodes(TypedDict, total=False):
    """InnerNodes"""
    region: RegionLike | None
    cell_type: str | None

InnerNodesLike: TypeAlias = "InnerNodes | messages.InnerNodes | Unchecked"

class NewCells(TypedDict, total=False):
    """NewCells"""
    region: RegionLike | None
    group: str | None

NewCellsLike: TypeAlias = "NewCells | messages.NewCells | Unchecked"

class PathArc(TypedDict, total=False):
    """PathArc"""
    start: XyzLike | str | None
    centre: XyzLike | str | None
    axis: XyzLike | None
    angle: float | None
    point_count: int | None

PathArcLike: TypeAlias = "PathArc | messages.PathArc | Unchecked"

class PathFrame(TypedDict, total=False):
    """X runs along the path, and Z is X times Y."""
    y_axis: XyzLike | None

PathFrameLike: TypeAlias = "PathFrame | messages.PathFrame | Unchecked"

class ClassificationLine(TypedDict, total=False):
    """Its frame has X from the start to the end, Y along the meridian and Z around the hoop."""
    name: str | None
    start: XyzLike | str | None
    end: XyzLike | str | None
    y_axis: XyzLike | None
    meridian_radius: float | None

ClassificationLineLike: TypeAlias = "ClassificationLine | messages.ClassificationLine | Unchecked"

class Pairing(TypedDict, total=False):
    """Narrows a comparison, or pairs what has different names."""
    field_names: Many[str] | None
    reference_field_names: Many[str] | None
    dropped_field_names: Many[str] | None
    components: Many[str] | None
    reference_components: Many[str] | None
    steps: StepFilterLike | None
    steps_by_order: bool | None
    same_mesh: bool | None

PairingLike: TypeAlias = "Pairing | messages.Pairing | Unchecked"

class ElementOrientation(TypedDict, total=False):
    """A shell's z is its normal, and a beam's x runs from its first node to its second."""
    region: RegionLike | None
    shell_x: XyzLike | None
    beam_y: XyzLike | None

ElementOrientationLike: TypeAlias = "ElementOrientation | messages.ElementOrientation | Unchecked"

class TableColumn(TypedDict, total=False):
    """One of the three lists holds its cells."""
    name: str | None
    integers: Many[int] | None
    reals: Many[float] | None
    texts: Many[str] | None
    rows: Many[int] | None

TableColumnLike: TypeAlias = "str | TableColumn | messages.TableColumn | Unchecked"

class RowCondition(TypedDict, total=False):
    """RowCondition"""
    column: str | None
    test: RowTest | int | None
    number: float | None
    text: str | None
    tolerance: ToleranceLike | None

RowConditionLike: TypeAlias = "RowCondition | messages.RowCondition | Unchecked"

class GroupMove(TypedDict, total=False):
    """Each source cell needs a target cell of its type, whose nodes are its own, translated and in the same order."""
    source_group: str | None
    target_group: str | None
    translation: Many[float] | None
    precision: float | None

GroupMoveLike: TypeAlias = "GroupMove | messages.GroupMove | Unchecked"

class OneStep(TypedDict, total=False):
    """The keywords that choose one step of a result."""
    index: int | None
    instant: float | None
    frequency: float | None
    mode: int | None
    load_case: str | None
    node_component: NodeComponentLike | None
    angle: float | None
    tolerance: ToleranceLike | None
    case: str | None

class SomeSteps(TypedDict, total=False):
    """Those that choose one or several."""
    index: Many[int] | None
    instant: Many[float] | None
    frequency: Many[float] | None
    mode: Many[int] | None
    load_case: Many[str] | None
    node_component: Many[NodeComponentLike] | None
    angle: Many[float] | None
    tolerance: ToleranceLike | None
    case: Many[str] | None
    steps: StepFilterLike | None

class AverageFieldOptions(SomeSteps, total=False):
    """What a handle's method takes of AverageFieldRequest."""
    workspace: str | None
    request_id: str | None
    region: RegionLike | None
    skip_skin: bool | None
    separate_groups: Many[str] | None
    jump: bool | None
    new_field_name: str | None
    base: RefLike | None
    across_folds: bool | None
    name: str | None
    replace: bool | None
    if_version: int | None
    title: str | None
    expected_field_type: str | None

class ChangeFrameOptions(SomeSteps, total=False):
    """What a handle's method takes of ChangeFrameRequest."""
    workspace: str | None
    request_id: str | None
    rotated: RotatedFrameLike | None
    cylindrical: CylindricalFrameLike | None
    sets: Many[ComponentSetLike] | None
    region: RegionLike | None
    new_field_name: str | None
    base: RefLike | None
    as_global: bool | None
    name: str | None
    replace: bool | None
    if_version: int | None
    title: str | None
    expected_field_type: str | None

class ComputeDamageOptions(SomeSteps, total=False):
    """What a handle's method takes of ComputeDamageRequest."""
    workspace: str | None
    request_id: str | None
    unit_loads: Many[UnitLoadLike] | None
    equivalent: CountedStress | int | None
    components: Many[str] | None
    curve: SnCurveLike | None
    mean_correction: MeanCorrectionLike | None
    repeating: bool | None
    factor: float | None
    region: RegionLike | None
    name: str | None
    replace: bool | None
    if_version: int | None
    title: str | None
    expected_field_type: str | None

class ComputeEnvelopeOptions(SomeSteps, total=False):
    """What a handle's method takes of ComputeEnvelopeRequest."""
    workspace: str | None
    request_id: str | None
    report: EnvelopeReport | int | None
    sensitivity: str | None
    name: str | None
    replace: bool | None
    if_version: int | None
    title: str | None
    expected_field_type: str | None

class ComputeHeatFluxOptions(SomeSteps, total=False):
    """What a handle's method takes of ComputeHeatFluxRequest."""
    workspace: str | None
    request_id: str | None
    material: MaterialInputLike | None
    component: str | None
    location: Location | int | None
    body: BodyLike | None
    region: RegionLike | None
    new_field_name: str | None
    base: RefLike | None
    name: str | None
    replace: bool | None
    if_version: int | None
    title: str | None
    expected_field_type: str | None

class ComputeIntegralsOptions(SomeSteps, total=False):
    """What a handle's method takes of ComputeIntegralsRequest."""
    workspace: str | None
    request_id: str | None
    components: Many[str] | None
    regions: Several[RegionLike] | None
    extent: ExtentLike | None
    norm_weights: Many[float] | None
    already_integrated: bool | None
    name: str | None
    replace: bool | None
    if_version: int | None
    title: str | None
    expected_field_type: str | None

class ComputeResultantOptions(SomeSteps, total=False):
    """What a handle's method takes of ComputeResultantRequest."""
    workspace: str | None
    request_id: str | None
    regions: Several[RegionLike] | None
    about: XyzLike | str | None
    components: Many[str] | None
    moment_components: Many[str] | None
    axisymmetric: bool | None
    rotated: RotatedFrameLike | None
    name: str | None
    replace: bool | None
    if_version: int | None
    title: str | None
    expected_field_type: str | None

class ComputeSectionForcesOptions(SomeSteps, total=False):
    """What a handle's method takes of ComputeSectionForcesRequest."""
    workspace: str | None
    request_id: str | None
    origin: XyzLike | str | None
    normal: XyzLike | None
    distances: Many[float] | None
    plane_count: int | None
    about: XyzLike | str | None
    method: SectionMethod | int | None
    region: RegionLike | None
    body: BodyLike | None
    components: Many[str] | None
    name: str | None
    replace: bool | None
    if_version: int | None
    title: str | None
    expected_field_type: str | None

class ComputeStatisticsOptions(SomeSteps, total=False):
    """What a handle's method takes of ComputeStatisticsRequest."""
    workspace: str | None
    components: Many[str] | None
    region: RegionLike | None
    integrate: bool | None
    bins: int | None

class ComputeStrainOptions(SomeSteps, total=False):
    """What a handle's method takes of ComputeStrainRequest."""
    workspace: str | None
    request_id: str | None
    part: StrainPart | int | None
    green: bool | None
    material: MaterialInputLike | None
    temperature: TemperatureLike | None
    stress: RefLike | None
    stress_field_name: str | None
    components: Many[str] | None
    location: Location | int | None
    body: BodyLike | None
    region: RegionLike | None
    new_field_name: str | None
    base: RefLike | None
    as_code_aster: bool | None
    name: str | None
    replace: bool | None
    if_version: int | None
    title: str | None
    expected_field_type: str | None

class ComputeStressOptions(SomeSteps, total=False):
    """What a handle's method takes of ComputeStressRequest."""
    workspace: str | None
    request_id: str | None
    material: MaterialInputLike | None
    temperature: TemperatureLike | None
    components: Many[str] | None
    location: Location | int | None
    body: BodyLike | None
    region: RegionLike | None
    new_field_name: str | None
    base: RefLike | None
    as_code_aster: bool | None
    name: str | None
    replace: bool | None
    if_version: int | None
    title: str | None
    expected_field_type: str | None

class CombineCasesOptions(TypedDict, total=False):
    """What a handle's method takes of CombineCasesRequest."""
    workspace: str | None
    request_id: str | None
    cases: Mapping[str, ResultStepLike] | None
    field_names: Many[str] | None
    name: str | None
    replace: bool | None
    if_version: int | None
    title: str | None
    expected_field_type: str | None

class CutByPlaneOptions(SomeSteps, total=False):
    """What a handle's method takes of CutByPlaneRequest."""
    workspace: str | None
    request_id: str | None
    origin: XyzLike | str | None
    normal: XyzLike | None
    region: RegionLike | None
    field_names: Many[str] | None
    name: str | None
    replace: bool | None
    if_version: int | None
    title: str | None
    expected_field_type: str | None

class DefineGroupsOptions(TypedDict, total=False):
    """What a handle's method takes of DefineGroupsRequest."""
    request_id: str | None
    delete_cell_groups: Many[str] | None
    delete_node_groups: Many[str] | None
    cell_groups: Many[CellGroupDefinitionLike] | None
    node_groups: Many[NodeGroupDefinitionLike] | None

class DeriveFieldOptions(SomeSteps, total=False):
    """What a handle's method takes of DeriveFieldRequest."""
    workspace: str | None
    request_id: str | None
    components: Many[str] | None
    new_field_name: str | None
    base: RefLike | None
    name: str | None
    replace: bool | None
    if_version: int | None
    title: str | None
    expected_field_type: str | None

class DifferentiateOptions(SomeSteps, total=False):
    """What a handle's method takes of DifferentiateRequest."""
    workspace: str | None
    request_id: str | None
    derivative: Derivative | int | None
    components: Many[str] | None
    location: Location | int | None
    body: BodyLike | None
    region: RegionLike | None
    new_field_name: str | None
    base: RefLike | None
    name: str | None
    replace: bool | None
    if_version: int | None
    title: str | None
    expected_field_type: str | None

class FindGroupOptions(SomeSteps, total=False):
    """What a handle's method takes of FindGroupRequest."""
    workspace: str | None
    request_id: str | None
    component: str | None
    above: float | None
    below: float | None
    magnitude: bool | None
    at_all_points: bool | None
    at_all_steps: bool | None
    region: RegionLike | None
    name: str | None
    replace: bool | None
    if_version: int | None
    title: str | None
    expected_field_type: str | None

class FindHotSpotsOptions(SomeSteps, total=False):
    """What a handle's method takes of FindHotSpotsRequest."""
    workspace: str | None
    request_id: str | None
    component: str | None
    extreme: Extreme | int | None
    count: int | None
    spacing: float | None
    region: RegionLike | None
    name: str | None
    replace: bool | None
    if_version: int | None
    title: str | None
    expected_field_type: str | None

class LinearizeStressOptions(SomeSteps, total=False):
    """What a handle's method takes of LinearizeStressRequest."""
    workspace: str | None
    request_id: str | None
    components: Many[str] | None
    region: RegionLike | None
    body: BodyLike | None
    reach: float | None
    bend_all: bool | None
    unweighted: bool | None
    name: str | None
    replace: bool | None
    if_version: int | None
    title: str | None
    expected_field_type: str | None

class ProbeOptions(SomeSteps, total=False):
    """What a handle's method takes of ProbeRequest."""
    workspace: str | None
    components: Many[str] | None
    region: RegionLike | None
    line: ProbeLineLike | None
    reach: float | None

class ProjectFieldOptions(SomeSteps, total=False):
    """What a handle's method takes of ProjectFieldRequest."""
    workspace: str | None
    request_id: str | None
    source_support: RefLike | None
    field_names: Many[str] | None
    pairs: Many[ProjectionPairLike] | None
    dimension: int | None
    max_distance: float | None
    warning_distance: float | None
    fill_value: float | None
    source_map: Several[RefLike] | None
    target_map: Several[RefLike] | None
    method: ProjectionMethod | int | None
    treat_as: Treatment | int | None
    source_scale: float | None
    source_translation: XyzLike | None
    name: str | None
    replace: bool | None
    if_version: int | None
    title: str | None
    expected_field_type: str | None

class SamplePathOptions(SomeSteps, total=False):
    """What a handle's method takes of SamplePathRequest."""
    workspace: str | None
    request_id: str | None
    components: Many[str] | None
    line: ProbeLineLike | None
    arc: PathArcLike | None
    nodes: RegionLike | None
    along: NodesAlongLike | None
    region: RegionLike | None
    reach: float | None
    rotated: RotatedFrameLike | None
    cylindrical: CylindricalFrameLike | None
    local: PathFrameLike | None
    measures: PathMeasures | int | None
    summary: PathSummary | int | None
    each_cell: bool | None
    as_code_aster: bool | None
    name: str | None
    replace: bool | None
    if_version: int | None
    title: str | None
    expected_field_type: str | None

class TabulateEnvelopeOptions(SomeSteps, total=False):
    """What a handle's method takes of TabulateEnvelopeRequest."""
    workspace: str | None
    request_id: str | None
    components: Many[str] | None
    extremes: Many[Extreme | int] | None
    groups: Many[str] | None
    every_place: bool | None
    region: RegionLike | None
    name: str | None
    replace: bool | None
    if_version: int | None
    title: str | None
    expected_field_type: str | None

class PairingOptions(SomeSteps, total=False):
    """What a handle's method takes of Pairing."""
    field_names: Many[str] | None
    reference_field_names: Many[str] | None
    dropped_field_names: Many[str] | None
    components: Many[str] | None
    reference_components: Many[str] | None
    steps_by_order: bool | None
    same_mesh: bool | None
