"""The short way that small calls take to a private server."""

import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

import fieldwright
import meshes


@pytest.fixture
def private():
    with fieldwright.local() as client:
        yield client


def test_a_refusal_is_the_one_that_grpc_gives(private):
    refusals = []
    for client in (private, private.using(timeout=60)):
        with pytest.raises(fieldwright.NotFoundError) as refusal:
            client.get('50% "é"\r\ngrpc-status:0')
        refusals.append((refusal.value.code, refusal.value.reason, refusal.value.message))
    assert refusals[0] == refusals[1]
    assert refusals[0][1] == "UNKNOWN_NAME"


def test_threads_get_their_own_answers_whatever_their_size(private):
    sides = [1, 30, 2, 12] * 5
    boxes = [meshes.box(private, side, side, side) for side in sides]
    with ThreadPoolExecutor(4) as pool:
        for box, answer in zip(boxes, pool.map(private.read_mesh, boxes), strict=True):
            assert list(answer.coordinates) == list(box.to_numpy().coordinates.ravel())


def test_an_interrupted_call_is_dropped_and_the_next_gets_its_own_answer(private):
    terms = " + ".join(f"gamma(X + INST + {rank})" for rank in range(1, 60))
    formula = private.create_formula(terms, parameters=["X", "INST"])
    target = {"location": "nodes", "quantity": "TEMP_F", "mesh": meshes.box(private, 40, 40, 40)}
    field = private.assign_field(target, assignments={"components": "TEMP", "functions": formula})
    steps = {"field_name": "TEMP", "field": field, "instants": [at / 1000 for at in range(2000)]}
    alarm = signal.signal(signal.SIGALRM, signal.default_int_handler)
    timer = signal.setitimer(signal.ITIMER_REAL, 0.3)
    try:
        with pytest.raises(KeyboardInterrupt):
            private.assign_result("thermal", assignments=steps, name="slow")
    finally:
        signal.signal(signal.SIGALRM, alarm)
        signal.setitimer(signal.ITIMER_REAL, *timer)
    assert private.create_constant(1.0, name="slow").kind == "function"


def test_a_server_that_has_gone_raises_even_where_sigpipe_is_fatal():
    script = """if True:
        import signal, fieldwright
        signal.signal(signal.SIGPIPE, signal.SIG_DFL)
        client = fieldwright.local()
        client.concepts()
        client._session._server.stop()
        try:
            client.concepts()
        except fieldwright.UnavailableError:
            print("unavailable")
    """
    assert subprocess.check_output([sys.executable, "-c", script]) == b"unavailable\n"
