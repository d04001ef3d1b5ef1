"""Cases in which fields come and go: as messages, streams, tables and files."""

import tempfile
from pathlib import Path

from .cases import case
from .scene import FIELDS, REAL, Scene, Variant


@case("UploadField", "DownloadField", "ReadField", "CreateField")
def send(client, scene):
    part = scene.name("PART")
    for name, (location, quantity, _) in FIELDS.items():
        yield f"{name}, uploaded", scene.draw(*FIELDS[name], "fresh")
        keys = scene.places.keys(location)
        for label, source, field_name in scene.subjects(name):
            step = {"index": 2} if field_name else {}
            yield f"{label}, downloaded", scene.places.values(source.to_numpy(region=part, **step))
            columns = client.read_field(source, step=step or None, region=part).columns
            found = {}
            for column in columns:
                points = column.points or [0] * len(column.values)
                for entity, point, value in zip(
                    column.entities, points, column.values, strict=True
                ):
                    found[keys[entity], point, column.component] = value
            yield f"{label}, read", found
        given = [
            {
                "component": column.component,
                "entities": list(dict.fromkeys(column.entities)),
                "values": column.values,
                "imaginary": column.imaginary,
            }
            for column in columns
        ]
        target = scene.filled(location, quantity)
        yield f"{name}, created", client.create_field(target, columns=given)


@case("FieldToTable", "TableToField")
def tables(client, scene):
    for name in REAL:
        location, quantity, components = FIELDS[name]
        keys = scene.places.keys(location)
        for label, source, field_name in scene.subjects(name):
            table = client.field_to_table(source, field_name=field_name, region=scene.name("PART"))
            columns, found = table.to_dict(), {}
            for cells in zip(*columns.values(), strict=True):
                row = dict(zip(columns, cells, strict=True))
                entity = int(row["NOEUD" if location == "nodes" else "MAILLE"].lstrip("NM")) - 1
                place = (row.get("INST"), keys[entity], row.get("POINT"))
                found |= {(*place, component): row[component] for component in components}
            yield label, found
            if field_name is None:
                target = scene.filled(location, quantity)
                yield f"{label}, back", client.table_to_field(table, target=target)


@case("ExportFile", "ImportMesh", "ImportField", "ImportResult")
def files(client, scene):
    names = ["DEPL", "SIEF_ELGA", "SIEF_ELNO", "FREE_ELEM"]
    result = scene.history("generic", **{name: scene.steps(name)[:2] for name in names})
    with tempfile.TemporaryDirectory() as folder:
        for ending in ("med", "pvd"):
            for where, region in {"body": scene.region, "part": scene.name("PART")}.items():
                path = Path(folder, f"{where}.{ending}")
                result.export(path, name="run", region=region)
                yield path.name, client.import_result(path)
        path = Path(folder, "body.med")
        yield "mesh", client.import_mesh(path)
        yield "on its own model", client.import_result(path, model=scene.model)
        options = {"field": {"name": "SIEF_ELGA"}, "step": {"instant": 1}}
        yield "field", client.import_field(path, model=scene.model, **options)


@case("ImportResult")
def files_onto_a_mesh_in_another_order(client, scene):
    unshuffled = Variant(copies=scene.variant.copies)
    other = Scene(client.scratch(), unshuffled, scene.seed)
    names = ["DEPL", "SIEF_ELGA", "SIEF_ELNO", "FREE_ELEM"]
    result = other.history("generic", **{name: other.steps(name)[:2] for name in names})
    with tempfile.TemporaryDirectory() as folder:
        for ending in ("med", "pvd"):
            path = Path(folder, f"other.{ending}")
            result.export(path, name="run")
            yield ending, client.import_result(path, mesh=scene.mesh)
