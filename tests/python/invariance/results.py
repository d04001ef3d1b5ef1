"""Cases that make results, and take fields out of them."""

import numpy as np

from .cases import case
from .scene import FIELDS, INSTANTS, REAL


@case("AssignResult", "ConcatenateResults", "FilterResult", "ListSteps")
def build(client, scene):
    law = scene.formula("X * INST + Y * Z", [*"XYZ", "INST"])
    row = {"components": "TEMP", "functions": law, "region": scene.name("PART")}
    laws = client.assign_field(scene.target("nodes", "TEMP_F"), assignments=row)
    step = {"field_name": "TEMP", "field": laws, "instants": INSTANTS}
    yield "functions", client.assign_result("thermal", assignments=step)
    first = scene.history("nonlinear", DEPL=scene.steps("DEPL"), SIEF_ELGA=scene.steps("SIEF_ELGA"))
    second = scene.history("nonlinear", DEPL=scene.steps("DEPL")[::-1])
    joined = client.concatenate_results([{"result": first}, {"result": second, "shift": 2.5}])
    yield "joined", joined
    yield "filtered", client.filter_result(joined, every=2, field_names="DEPL")
    yield "steps", {step.index: step.instant for step in client.list_steps(joined).steps}


@case("ExtractField", "AttachDerivative")
def extract(client, scene):
    between = {"step": {"instant": 1.7}, "interpolate": True}
    for name in FIELDS:
        yield name, client.extract_field(scene.result(name), field_name=name, **between)
    slope = scene.history("generic", DEPL=scene.steps("DEPL")[::-1])
    result = client.attach_derivative(scene.result("DEPL"), parameter="E", derivative=slope)
    like = scene.draw("nodes", "DEPL_R", ["DZ", "DX"], region=scene.name("PART"))
    options = {"field_name": "DEPL", "sensitivity": "E", "like": like}
    yield "derivative", client.extract_field(result, **options, **between)


@case("ComputeEnvelope")
def envelope(client, scene):
    for name in REAL:
        for extreme, report in [("maximum", "value"), ("minimum_magnitude", "instant")]:
            options = {"field_name": name, "extreme": extreme, "report": report}
            yield f"{extreme} of {name}", client.compute_envelope(scene.result(name), **options)
    options = {"field_name": "DEPL", "extreme": "maximum_translation"}
    yield "translation", client.compute_envelope(scene.result("DEPL"), **options)


@case("PermuteFields")
def permute(client, scene):
    names = ["DEPL", "SIEF_ELGA"]
    source = scene.history("nonlinear", **{name: scene.steps(name) for name in names})
    target = scene.history("nonlinear", **{name: [scene.field(name)] for name in names})
    move = {"source_group": scene.name("FRONT"), "target_group": scene.name("BACK")}
    move["translation"] = [0, 1, 0]
    yield "moved", client.permute_fields(source, target=target, moves=move, field_names=names)


@case("RevolveProfile")
def revolve(client, scene):
    columns = {"INST": [0.0] * 3 + [1.0] * 3, "COOR_X": [0.0, 2.0, 9.0] * 2}
    table = client.table_from_dict(columns | {"TEMP": [1.0, 5.0, 2.0, 7.0, -1.0, 3.0]})
    yield (
        "spread",
        client.revolve_profile(scene.mesh, table=table, axis=[0.1, 0, 1], right="constant"),
    )


def equations_of(scene, numbering):
    """The position of each equation's node, and the rank of its component."""
    equations = numbering.equations()
    ranks = np.array([["DX", "DY", "DZ"].index(name) for name in equations.components])
    return scene.places.positions("nodes")[equations.nodes], ranks


@case("CreateNumbering", "UploadEquations", "DownloadEquations", "ConvertTransient")
def equations(client, scene):
    numbering = client.create_numbering(scene.model_of("3D", scene.name("PART")))
    vector = client.from_equations(scene.noise("U", *equations_of(scene, numbering)), numbering)
    yield "uploaded", vector
    found = vector.equations()
    keys = [
        (scene.places.nodes[node], name)
        for node, name in zip(found.nodes, found.components, strict=True)
    ]
    yield "downloaded", dict(zip(keys, found.values, strict=True))
    motion = scene.history("transient", VITE=scene.steps("DEPL"))
    options = {"field_name": "VITE", "instants": INSTANTS, "zeroed_components": "DY"}
    yield "converted", client.convert_transient(motion, numbering=numbering, **options)


@case("UploadMatrix", "ComputeMotionForces")
def motion_forces(client, scene):
    numbering = client.create_numbering(scene.model_of("3D", scene.name("PART")))
    places = equations_of(scene, numbering)
    left, right = scene.noise("left", *places), scene.noise("right", *places)
    damping = client.matrix_from_numpy(np.outer(left, right), numbering)
    stiffness = client.matrix_from_numpy(np.diag(left), numbering)
    motion = scene.history("transient", DEPL=scene.steps("DEPL"), VITE=scene.steps("DEPL")[::-1])
    options = {"damping": damping, "stiffness": stiffness, "instants": INSTANTS}
    yield "forces", client.compute_motion_forces(motion, **options)


@case("AssembleLoads")
def loads(client, scene):
    elements = [
        {"phenomenon": "mechanics", "modelisation": "3D", "region": scene.support},
        {"phenomenon": "mechanics", "modelisation": "3D_ABSO", "region": scene.name("SKIN")},
    ]
    model = client.create_model(scene.mesh, assignments=elements)
    soil = client.define_material({"young_modulus": 26, "poisson_ratio": 0.3, "density": 2.5})
    rock = client.define_material({"young_modulus": 90, "poisson_ratio": 0.2, "density": 3})
    layers = [{"material": soil}, {"material": rock, "region": scene.name("PART")}]
    materials = client.assign_materials(scene.mesh, assignments=layers)
    law = scene.formula("X * INST + Z", [*"XYZ", "INST"])
    kinds = {
        "nodal_forces": {"region": scene.name("PART"), "functions": {"FX": law}},
        "edge_forces": {
            "region": scene.name("EDGE"),
            "values": {"FY": 2},
            "functions": {"FZ": law},
        },
        "wave": {
            "region": scene.name("SKIN"),
            "kind": "p",
            "direction": [0.2, 0.1, 1],
            "source": [0, 0, -1],
            "velocity": scene.formula("1 + sin(3 * INST)", ["INST"]),
        },
    }
    options = {"numbering": client.create_numbering(model), "materials": materials}
    for kind, given in kinds.items():
        load = client.define_load(model, **{kind: given})
        yield kind, client.assemble_loads(load, instants=INSTANTS, **options)
