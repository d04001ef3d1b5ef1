"""One way to number and name the body, with fields whose values depend on position alone."""

import functools
import itertools
import zlib
from typing import NamedTuple

import numpy as np

from . import body
from .answers import Places

STRESS = ["SIXX", "SIYY", "SIZZ", "SIXY", "SIXZ", "SIYZ"]
# By its name in a result: a field's location, quantity and components.
FIELDS = {
    "DEPL": ("nodes", "DEPL_R", ["DX", "DY", "DZ"]),
    "HARMONIC": ("nodes", "DEPL_C", ["DX", "DY", "DZ"]),
    "SIEF_ELGA": ("gauss_points", "SIEF_R", STRESS),
    "SIEF_ELNO": ("cell_nodes", "SIEF_R", STRESS),
    # These have values on the skin too.
    "FREE_NOEU": ("nodes", "FREE_R", ["X1", "X2"]),
    "FREE_ELGA": ("gauss_points", "FREE_R", ["X1", "X2"]),
    "FREE_ELNO": ("cell_nodes", "FREE_R", ["X1", "X2"]),
    "FREE_ELEM": ("cells", "FREE_R", ["X1", "X2"]),
    "FREE_CART": ("regions", "FREE_R", ["X1", "X2"]),
}
REAL = [name for name in FIELDS if name != "HARMONIC"]
INSTANTS = [0.0, 1.0, 2.5]


class Variant(NamedTuple):
    shuffled: bool = False
    renamed: bool = False
    # The body is a group with so many copies on each side, which hold other values.
    copies: int = 0
    # The copies then have no element and no value.
    bare_copies: bool = False


class Scene:
    def __init__(self, client, variant, seed, types=body.QUADRATIC):
        self.client, self.variant, self.seed, self.types = client, variant, seed, types
        # What an operation that takes a region is given, and where the inputs have values.
        self.region = self.name("BODY") if variant.copies else None
        self.support = self.region if variant.bare_copies else None
        self._numbers = itertools.count(100 if types == body.QUADRATIC else 500)
        self._fields, self._results = {}, {}
        self.mesh = self._mesh()
        self.places = Places(self.mesh)
        self.model = self.model_of("3D", self.support)

    def name(self, word):
        """That of a group or an alias. Renaming reverses their alphabetical order."""
        if not self.variant.renamed:
            return word
        return "n" + "".join(str(999 - ord(letter)) for letter in word)

    def concept_name(self):
        number = next(self._numbers)
        return f"é {9999 - number}" if self.variant.renamed else f"c{number}"

    def _mesh(self):
        cells = body.between_copies(body.cells(self.types), self.types, self.variant.copies)
        points = np.unique(np.vstack([cell.points for cell in cells])[:, ::-1], axis=0)[:, ::-1]
        if self.variant.shuffled:
            random = np.random.default_rng(self.seed)
            points = random.permutation(points)
            cells = [cells[rank] for rank in random.permutation(len(cells))]
        numbers = {tuple(point): number for number, point in enumerate(points)}
        groups = {self.name(name): [] for name in body.GROUPS}
        for number, cell in enumerate(cells):
            for name in body.groups_of(cell) if body.holds(cell.points[0]) else ():
                groups[self.name(name)].append(number)
        return self.client.mesh_from_numpy(
            body.bend(points),
            [(cell.type, [[numbers[tuple(point)] for point in cell.points]]) for cell in cells],
            cell_groups=groups,
            node_groups={self.name("ORIGIN"): [numbers[0, 0, 0]]},
            name=self.concept_name(),
        )

    @functools.cached_property
    def linear(self):
        """The same scene with linear cells, which shells and absorbing faces need."""
        return Scene(self.client, self.variant, self.seed, body.LINEAR)

    def model_of(self, modelisation, region):
        elements = {"phenomenon": "mechanics", "modelisation": modelisation, "region": region}
        return self.client.create_model(self.mesh, assignments=elements, name=self.concept_name())

    def target(self, location, quantity=None):
        on = {"mesh": self.mesh} if location in ("nodes", "regions") else {"model": self.model}
        return {"location": location, "quantity": quantity, **on}

    def filled(self, location, quantity=None):
        """A target that has zeros wherever the model has room and no value is given."""
        target = self.target(location, quantity)
        return target | {"fill_with_zero": "model" in target}

    def formula(self, expression, parameters="XYZ"):
        name = self.concept_name()
        return self.client.create_formula(expression, parameters=list(parameters), name=name)

    def noise(self, label, positions, points=0):
        """Values that depend on the seed, the label, the position and the point alone."""
        random = np.random.default_rng([self.seed, zlib.crc32(label.encode())])
        return 0.3 + np.sin(positions @ random.normal(size=3) + random.normal() * (1 + points))

    def draw(self, location, quantity, components, label="", region=None):
        """A new field. On a region, it has a model of that region alone."""
        target = self.target(location, quantity)
        if region and "model" in target:
            target["model"] = self.model_of("3D", region)
        return self.draw_on(target, components, label, region or self.support)

    def draw_on(self, target, components, label="", region=None):
        key = "complexes" if target["quantity"].endswith("_C") else "values"
        zeros = {"components": components, key: [0] * len(components), "region": region}
        blank = self.client.assign_field(target, assignments=zeros)
        arrays = blank.to_numpy()
        positions = self.places.positions(arrays.location)[arrays.ids]
        ranks = arrays.points + 0.37 * arrays.sub_points
        for name in components:
            arrays[name][:] = self.noise(label + name, positions, ranks)
            if key == "complexes":
                arrays[name][:] += 1j * self.noise(label + name + "j", positions, ranks)
        return self.client.from_numpy(arrays, like=blank, name=self.concept_name())

    def field(self, name, label=""):
        if (name, label) not in self._fields:
            self._fields[name, label] = self.draw(*FIELDS[name], label)
        return self._fields[name, label]

    def history(self, kind, **fields):
        """A new result. Each field is given by a list, with one for each instant."""
        rows = [
            {"field_name": name, "field": field, "instants": instant}
            for name, by_step in fields.items()
            for instant, field in zip(INSTANTS, by_step, strict=False)
        ]
        return self.client.assign_result(kind, assignments=rows, name=self.concept_name())

    def steps(self, name):
        return [self.field(name, label) for label in ("", "second", "third")]

    def result(self, name):
        if name not in self._results:
            self._results[name] = self.history("generic", **{name: self.steps(name)})
        return self._results[name]

    def subjects(self, *names):
        """Each of these as a field and as a result: a label, the source, and its field's name."""
        for name in names:
            yield name, self.field(name), None
            yield f"result {name}", self.result(name), name
