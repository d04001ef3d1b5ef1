"""Cases that make and convert fields."""

from .cases import case
from .scene import FIELDS, STRESS

LOCATIONS = ["nodes", "cell_nodes", "gauss_points", "cells", "regions"]


@case("CreateModel", "AssignField")
def assign(client, scene):
    model = scene.model_of("3D", scene.name("PART"))
    rows = [
        {"components": ["X1", "X2"], "values": [1, 2], "region": scene.region},
        {"components": "X2", "values": 3, "region": scene.name("PART")},
        {"components": "X1", "values": 4, "region": scene.name("SKIN")},
    ]
    for location in LOCATIONS:
        target = scene.filled(location, "NEUT_R")
        yield location, client.assign_field(target, assignments=rows)
        if "model" in target:
            on_part = client.assign_field(target | {"model": model}, assignments=rows)
            yield f"{location} of a smaller model", on_part


@case("AssembleField")
def assemble(client, scene):
    for name, (location, quantity, components) in FIELDS.items():
        target = scene.filled(location, quantity)
        for label, source, field_name in scene.subjects(name):
            pieces = [
                {"field": source, "region": scene.name("LEFT")},
                {
                    "field": scene.field(name, "second"),
                    "region": scene.name("PART"),
                    "components": components[0],
                    "rename_to": components[1],
                    "accumulate": True,
                    "coefficient": -2,
                },
            ]
            yield label, client.assemble_field(target, pieces=pieces, field_names=field_name)


@case("CombineFields")
def combine(client, scene):
    for name in FIELDS:
        for label, source, field_name in scene.subjects(name):
            first = {"field": source, "coefficient": 3}
            terms = [first, {"field": scene.field(name, "third")}]
            yield label, client.combine_fields(terms, field_names=field_name)


@case("EvaluateField", "ExtractGeometry")
def evaluate(client, scene):
    geometry = client.extract_geometry(scene.mesh)
    yield "geometry", geometry
    laws = [
        {"components": "X1", "functions": scene.formula("X + Y * Z"), "region": scene.region},
        {
            "components": "X1",
            "functions": scene.formula("X * X2", ["X", "X2"]),
            "region": scene.name("PART"),
        },
    ]
    for name in ("FREE_ELGA", "FREE_ELNO"):
        target = scene.filled(FIELDS[name][0])
        functions = client.assign_field(target | {"quantity": "NEUT_F"}, assignments=laws)
        positions = client.convert_field(geometry, target=target)
        for label, source, field_name in scene.subjects(name):
            names = ["", field_name] if field_name else None
            parameters = [positions, source]
            yield label, client.evaluate_field(functions, parameters=parameters, field_names=names)


@case("ConvertField")
def convert(client, scene):
    routes = {
        "FREE_NOEU": ["cell_nodes", "gauss_points"],
        "SIEF_ELGA": ["nodes", "cell_nodes"],
        "SIEF_ELNO": ["nodes", "gauss_points"],
        "FREE_ELGA": ["nodes", "cell_nodes"],
        "FREE_ELNO": ["nodes", "gauss_points"],
        "FREE_ELEM": ["nodes", "cell_nodes", "gauss_points", "regions"],
        "FREE_CART": ["nodes", "cell_nodes", "gauss_points", "cells"],
    }
    for name, locations in routes.items():
        for location in locations:
            target = scene.filled(location)
            for label, source, field_name in scene.subjects(name):
                made = client.convert_field(source, target=target, field_name=field_name)
                yield f"{label} to {location}", made


@case("ComputeNormals")
def normals(client, scene):
    yield "skin", client.compute_normals(scene.mesh, region=scene.name("SKIN"))


@case("MakeComplex", "TakeComplexPart")
def complex_parts(client, scene):
    for label, source, field_name in scene.subjects("DEPL", "SIEF_ELGA"):
        yield label, client.make_complex(source, field_name=field_name)
    for label, source, field_name in scene.subjects("HARMONIC"):
        for part in ("real", "imaginary", "modulus", "phase"):
            made = client.take_complex_part(source, part=part, field_name=field_name)
            yield f"{part} of {label}", made


@case("DeclareComponents")
def declare(client, scene):
    strain = {
        "components": STRESS[::-1],
        "form": "symmetric_tensor",
        "nature": "engineering_strain",
    }
    for label, source, name in scene.subjects("SIEF_ELGA"):
        declared = client.declare_components(source, declarations=strain, field_name=name)
        yield label, declared
        yield f"{label}, read", client.derive_field(declared, derived="tresca", field_name=name)


@case("ModifyMesh", "ExtractAbscissa", "CopyConcept")
def change_the_mesh(client, scene):
    yield "copy", client.copy_concept(scene.field("SIEF_ELGA"))
    moves = 0.01 * scene.field("DEPL")
    yield "deformed", client.modify_mesh(scene.mesh, displacement=moves)
    line = {"segments": scene.name("EDGE"), "origin": {"node_groups": scene.name("ORIGIN")}}
    yield "abscissa", client.extract_abscissa(client.modify_mesh(scene.mesh, abscissa=line))


@case("DefineCrack", "ExtractCrackField")
def crack(client, scene):
    plane = {"point": [2.3, 0, 0.4], "normal": [0.1, 0.05, 1], "direction": [1, 0, -0.1]}
    for each in (scene, scene.linear):
        made = client.define_crack(each.mesh, half_plane=plane, zone=each.region)
        for name in ("normal", "tangent", "normal_gradient", "status", "front_basis"):
            yield f"{name} on {each.types[-1]}", client.extract_crack_field(made, field=name)
