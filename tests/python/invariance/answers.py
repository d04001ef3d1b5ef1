"""Answers without numbers or names: dicts of values, whose keys tell places by their positions."""

import numpy as np

import fieldwright

from . import body


def rounded(position):
    # The offset keeps round numbers away from the points at which rounding jumps.
    return tuple(np.round(np.asarray(position, float) + 1.234567e-8, 6).tolist())


class Places:
    """The keys of a mesh's nodes and cells. Those outside the body have `None`."""

    def __init__(self, concept):
        self.arrays = mesh = concept.mesh_to_numpy()
        self.centres = np.add.reduceat(mesh.coordinates[mesh.connectivity], mesh.offsets[:-1])
        self.centres /= np.diff(mesh.offsets)[:, None]
        self.nodes, self.cells = [None] * len(mesh.coordinates), [None] * len(self.centres)
        for node in np.flatnonzero(body.holds(mesh.coordinates)):
            self.nodes[node] = rounded(mesh.coordinates[node])
        for cell in np.flatnonzero(body.holds(self.centres)):
            self.cells[cell] = (str(mesh.cell_types[cell]), rounded(self.centres[cell]))

    def positions(self, location):
        return self.arrays.coordinates if location == "nodes" else self.centres

    def keys(self, location):
        return self.nodes if location == "nodes" else self.cells

    def values(self, arrays):
        """Of a downloaded field."""
        keys, found = self.keys(arrays.location), {}
        inside = body.holds(self.positions(arrays.location))[arrays.ids]
        for name, present in zip(arrays.components, arrays.present.T, strict=True):
            columns = (arrays.ids, arrays.points, arrays.sub_points, arrays[name])
            rows = zip(*(column[inside & present].tolist() for column in columns), strict=True)
            for entity, point, sub_point, value in rows:
                place = (arrays.location, keys[entity], point, sub_point, name)
                assert place not in found, f"two places are at {place}"
                found[place] = value
        return found


def of(answer):
    """Of a mesh, a field or a result. A dict is one already."""
    if isinstance(answer, dict):
        return answer
    places = Places(answer)
    if isinstance(answer, fieldwright.Mesh):
        cells = [
            (key, places.arrays.cell(number)) for number, key in enumerate(places.cells) if key
        ]
        return {
            (key, rank, axis): places.arrays.coordinates[node, axis]
            for key, nodes in cells
            for rank, node in enumerate(nodes)
            for axis in range(3)
        }
    if isinstance(answer, fieldwright.Field):
        return places.values(answer.to_numpy())
    return {
        (step.index, step.instant, name, *place): value
        for step in answer.steps()
        for name in step.fields
        for place, value in places.values(answer.to_numpy(name, index=step.index)).items()
    }


def difference(found, expected):
    """What tells two answers apart, beyond the rounding of sums in another order; or nothing."""
    if odd := found.keys() ^ expected.keys():
        place = min(odd, key=str)
        return f"{len(odd)} places differ: {place} is {'new' if place in found else 'missing'}"
    ours = np.array([found[place] for place in expected])
    theirs = np.array(list(expected.values()))
    wrong = np.flatnonzero(~np.isclose(ours, theirs, rtol=1e-10, atol=1e-10, equal_nan=True))
    if not wrong.size:
        return None
    first = wrong[0]
    place = list(expected)[first]
    return f"{wrong.size} values differ: {ours[first]} for {theirs[first]} at {place}"
