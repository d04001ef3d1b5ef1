"""No operation on fields depends on how nodes and cells are numbered, or on what inputs are named.

Each case of `invariance/` runs on a plain scene and on each variant of it, and the answers are
matched by position. FIELDWRIGHT_TEST_SEED gives other values, points and orders.
"""

import functools
import os

import pytest

from fieldwright import Client, messages
from invariance import (  # noqa: F401  (They add cases.)
    answers,
    derivatives,
    exchange,
    fatigue,
    fields,
    forces,
    paths,
    post,
    results,
    review,
    sections,
    shells,
)
from invariance.cases import CASES
from invariance.scene import Scene, Variant

SEED = int(os.environ.get("FIELDWRIGHT_TEST_SEED", "12"))
VARIANTS = {
    "shuffled": Variant(shuffled=True),
    "renamed": Variant(renamed=True),
    "in the middle": Variant(copies=1),
    "alone in the middle": Variant(copies=1, bare_copies=True),
    "all at once": Variant(shuffled=True, renamed=True, copies=3),
}
# The RPCs that neither read nor make a field, by the reason.
EXEMPT = {
    "keeps workspaces": (
        "CreateWorkspace GetWorkspace ListWorkspaces UpdateWorkspace DeleteWorkspace"
    ),
    "keeps names and versions, and reads no value": (
        "GetConcept ListConcepts DeleteConcepts ListVersions PinVersion RestoreVersion Watch"
    ),
    "carries a mesh as it is numbered": "CreateMesh UploadMesh ReadMesh DownloadMesh",
    "makes a mesh from a mesh alone": (
        "DefineGroups ChangeCellOrder AddInnerNodes AddPointCells DuplicateCells"
    ),
    "functions and lists have no mesh": (
        "CreateConstant CreateFunction CreateFunctionFamily CreateFormula TabulateFunction "
        "CallFunction GetFunction CreateList ReadList CombineFunctions TransformFunction "
        "SummarizeFunction CountCycles"
    ),
    "tables have no mesh": (
        "CreateTable ImportTable ExportTable ReadTable FilterTable AddColumn JoinTables "
        "SummarizeColumn TableToFunction"
    ),
    "makes a mesh of a file's rows": "ImportPoints",
    "stores a file's bytes, or lists its names": "UploadFile JoinFiles ReachFile InspectFile",
    "only declares what other operations read": (
        "DefineMaterial AssignMaterials DefineCharacteristics DefineLoad ListProperties"
    ),
    "carries a solver's equations in their given order": (
        "ImportNumbering UploadNumbering ImportMatrix"
    ),
}


def test_every_rpc_has_a_case_or_a_reason():
    services = [service for file in messages.FILES for service in file.services_by_name.values()]
    rpcs = {rpc.name for service in services for rpc in service.methods}
    tried = {rpc for listed in CASES.values() for rpc in listed}
    exempt = {rpc for listed in EXEMPT.values() for rpc in listed.split()}
    assert rpcs - exempt == tried
    assert exempt <= rpcs


@pytest.fixture(scope="module")
def run(server):
    """Gives a case's answers on a variant, by their labels, and the codes of its warnings."""
    with server.connect() as shared:
        warned = set()
        shared.on_warning = lambda warning: warned.add(warning.code)

        @functools.cache
        def scene_of(variant):
            return Scene(shared.scratch(), variant, SEED)

        @functools.lru_cache(maxsize=2)
        def answers_of(case, variant):
            scene = scene_of(variant)
            client, called = scene.client, set()
            request = Client._request
            warned.clear()

            def noted(caller, rpc, *arguments):
                called.add(rpc.path.rpartition("/")[2])
                return request(caller, rpc, *arguments)

            with pytest.MonkeyPatch.context() as patch:
                patch.setattr(Client, "_request", noted)
                made = list(case(client, scene))
            assert called >= set(CASES[case])
            found = {label: answers.of(answer) for label, answer in made}
            assert len(found) == len(made), "a label comes twice"
            return found, set(warned)

        yield answers_of


@pytest.mark.parametrize("variant", VARIANTS)
@pytest.mark.parametrize("case", CASES, ids=lambda case: case.__name__)
def test_the_answers_agree(run, case, variant):
    expected, usual_warnings = run(case, Variant())
    assert expected and all(expected.values()), "an answer is empty"
    found, warnings = run(case, VARIANTS[variant])
    differences = {label: answers.difference(found[label], expected[label]) for label in expected}
    faults = [f"{label}: {difference}" for label, difference in differences.items() if difference]
    assert not faults, "\n".join(faults)
    # The copies of the body may bring warnings of their own.
    assert warnings >= usual_warnings
    assert VARIANTS[variant].copies or warnings == usual_warnings


def test_a_value_on_another_cell_is_seen(client):
    """The test itself: values that keep their numbers on a shuffled mesh do not agree."""
    plain, shuffled = (Scene(client.scratch(), Variant(it), SEED) for it in (False, True))
    field = plain.field("FREE_CART")
    misplaced = shuffled.client.from_numpy(field.to_numpy(), mesh=shuffled.mesh)
    assert "values differ" in answers.difference(answers.of(misplaced), answers.of(field))
