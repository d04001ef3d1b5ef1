"""Flags, logs, traces, metrics, readiness and the drain."""

import concurrent.futures
import json
import queue
import re
import signal
import subprocess
from pathlib import Path

import grpc
import pytest
from grpc import StatusCode

import fieldwright
import outside
import wire
from command_line import output, refusal
from fieldwright import messages
from servers import BINARY, ROOT

CONSTANT = "/fieldwright.v1.FunctionService/CreateConstant"
UPLOAD = "/fieldwright.v1.FileService/UploadFile"
WATCH = "/fieldwright.v1.StoreService/Watch"
TRACE, PARENT = "0af7651916cd43dd8448eb211c80319c", "b7ad6b7169203331"
TRACEPARENT = [("traceparent", f"00-{TRACE}-{PARENT}-01")]


def final_log(server):
    server.process.terminate()
    assert server.process.wait() == 0
    return server.log()


def metrics_address(server):
    return server.process.stdout.readline().removeprefix("metrics on ").strip()


class OpenUpload:
    """An upload that stays in flight until it is finished."""

    def __init__(self, channel, timeout=60):
        self.rest = queue.Queue()
        first = messages.UploadFileRequest(output={"name": "slow"}, name="slow", size=2, data=b"a")
        self.rest.put(first.SerializeToString())
        self.call = channel.stream_unary(UPLOAD).future(iter(self.rest.get, None), timeout)

    def finish(self):
        self.rest.put(messages.UploadFileRequest(data=b"b").SerializeToString())
        self.rest.put(None)
        return self.call.code()


def wait_for_requests_in_flight(address, count):
    line = f"fieldwright_requests_in_flight {count}\n".encode()
    while line not in wire.request(address, "GET", "/metrics")[1]:
        pass


def test_every_flag_of_serve_has_its_variable_and_is_in_the_manual():
    text = output("serve", "--help")
    manual = "".join(path.read_text() for path in (ROOT / "docs").glob("*.md"))
    flags = set(re.findall(r"^\s+--([a-z0-9-]+)", text, re.MULTILINE))
    assert len(flags) > 20
    for flag in flags:
        assert f"[env: FIELDWRIGHT_{flag.upper().replace('-', '_')}" in text
        assert f"`--{flag}" in manual


def test_the_table_of_limits_has_the_real_defaults():
    stated = dict(
        re.findall(r"\| `(--max-\S+)` \| ([^|]+) \|", (ROOT / "docs/limits.md").read_text())
    )
    section = output("serve", "--help").split("Limits:")[1]
    real = dict(re.findall(r'(--max-\S+).*?\[default: "?([^]"]+)', section, re.DOTALL))
    assert len(real) >= 8
    assert {flag: stated[flag].replace(",", "") for flag in real} == {
        flag: value.replace(".0 ", " ") for flag, value in real.items()
    }


def test_each_limit_is_a_flag_that_its_refusal_names(start_server, tmp_path):
    limits = {
        "UPLOAD_BYTES": "1KiB",
        "ENTITIES": "20",
        "FORMULA_LENGTH": "60",
        "FORMULA_DEPTH": "5",
    }
    limits |= {
        "FUNCTION_CHAIN": "2",
        "INSTANTS": "10",
        "NAME_LENGTH": "40",
        "REQUEST_BYTES": "4MiB",
    }
    client = start_server(
        env={f"FIELDWRIGHT_MAX_{name}": it for name, it in limits.items()}
    ).connect()
    (tmp_path / "large").write_bytes(bytes(1025))
    nodes = "".join(f"N{index} {index}. 0.\n" for index in range(21))
    (tmp_path / "many.mail").write_text(f"COOR_2D\n{nodes}FINSF\nFIN\n")

    def chain():
        last = client.create_formula("X", parameters="X")
        for _ in range(3):
            last = client.create_formula("f(X)", parameters="X", functions={"f": last})

    beyond = {
        "upload-bytes": lambda: client.upload(tmp_path / "large"),
        "request-bytes": lambda: client.create_formula("1" * (4 << 20)),
        "entities": lambda: client.import_mesh(tmp_path / "many.mail"),
        "formula-length": lambda: client.create_formula("1." + "0" * 60),
        "formula-depth": lambda: client.create_formula("abs(" * 8 + "1" + ")" * 8),
        "function-chain": chain,
        "instants": lambda: client.create_list([0], intervals={"until": 1, "count": 10}),
        "name-length": lambda: client.create_constant(1.0, name="n" * 41),
    }
    for flag, attempt in beyond.items():
        with pytest.raises(fieldwright.Error, match=f"--max-{flag}") as refused:
            attempt()
        assert refused.value.reason == "LIMIT_EXCEEDED"


@pytest.mark.parametrize(
    "flags",
    [
        "--listen 50051",
        "--listen unix:",
        "--threads 0",
        "--max-requests-in-flight 0",
        "--max-upload-bytes lots",
        "--drain-timeout soon",
        "--allow-origin *",
        "--allow-origin https://gui.example/page",
        "--otlp-endpoint localhost:4317",
        "--tls-cert alone.pem",
    ],
)
def test_a_bad_flag_is_refused_by_name(flags):
    assert flags.split()[0] in refusal("serve", *flags.split())


def test_requests_beyond_the_limit_are_refused_but_health_is_not(start_server):
    server = start_server("--max-requests-in-flight", 1, "--metrics-listen", "127.0.0.1:0")
    metrics = metrics_address(server)
    with grpc.insecure_channel(server.address) as channel:
        watch = channel.unary_stream(WATCH)(b"")
        next(watch)
        assert wire.call(channel, CONSTANT) == StatusCode.RESOURCE_EXHAUSTED
        assert wire.call(channel, wire.HEALTH + "Check") == StatusCode.OK
        watch.cancel()
        wait_for_requests_in_flight(metrics, 0)
        for _ in range(200):
            channel.unary_unary(CONSTANT)(b"")


def test_a_flood_of_large_requests_waits_its_turn(start_server):
    server = start_server("--max-request-bytes", "32MiB")
    request = messages.CreateFormulaRequest(expression="1" * (30 << 20)).SerializeToString()
    with grpc.insecure_channel(server.address) as channel:
        stub = channel.unary_unary("/fieldwright.v1.FunctionService/CreateFormula")
        calls = [stub.future(request) for _ in range(40)]
        assert all("--max-formula-length" in call.details() for call in calls)
    status = Path(f"/proc/{server.process.pid}/status").read_text()
    assert int(re.search(r"VmHWM:\s*(\d+)", status)[1]) << 10 < 0.6 * len(calls) * len(request)


def test_a_passed_deadline_is_reported_as_such(server):
    with grpc.insecure_channel(server.address) as channel:
        for _ in range(10):
            upload = OpenUpload(channel, timeout=0.05)
            assert upload.call.code() == StatusCode.DEADLINE_EXCEEDED
            upload.rest.put(None)


@pytest.mark.parametrize("log_format", ["json", "text"])
def test_a_request_is_one_line_of_the_log_whatever_its_text(start_server, log_format):
    server = start_server("--log-format", log_format)
    text = 'é"\n{"level":"ERROR"}\r\x1b[31m'
    request = messages.GetConceptRequest(workspace=text, concept={"name": text})
    with grpc.insecure_channel(server.address) as channel:
        path = "/fieldwright.v1.StoreService/GetConcept"
        code = wire.call(channel, path, request, metadata=TRACEPARENT)
    lines = final_log(server).splitlines()
    (line,) = (line for line in lines if "answered" in line)
    assert TRACE in line and code.name in line and "\x1b" not in line
    assert all(re.match(r'(\{"timestamp":")?\d{4}-', line) for line in lines)
    if log_format == "json":
        entry = json.loads(line)
        assert (entry["workspace"], entry["span"]["otel.name"]) == (text, path[1:])


def test_a_log_that_nobody_reads_does_not_stall_the_server():
    words = [BINARY, "serve", "--listen", "127.0.0.1:0", "--exit-with-stdin"]
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    with subprocess.Popen(words, text=True, **pipes) as process:
        with grpc.insecure_channel(process.stdout.readline().split()[-1]) as channel:
            # Several times what a pipe holds.
            for _ in range(1000):
                channel.unary_unary(CONSTANT)(b"", 60)
        process.stdin.close()
        assert process.wait() == 0


def exported_spans(start_server, calls, env=None):
    """What a collector gets of a server on whose channel the calls are made."""
    traces = outside.module("opentelemetry.proto.collector.trace.v1.trace_service_pb2")
    exported = []
    export = grpc.unary_unary_rpc_method_handler(lambda request, _: exported.append(request) or b"")
    name = "opentelemetry.proto.collector.trace.v1.TraceService"
    handlers = [grpc.method_handlers_generic_handler(name, {"Export": export})]
    collector = grpc.server(concurrent.futures.ThreadPoolExecutor(1), handlers)
    port = collector.add_insecure_port("127.0.0.1:0")
    collector.start()
    try:
        flags = ("--otlp-endpoint", f"http://127.0.0.1:{port}", "--log-level", "error")
        server = start_server(*flags, env=env)
        with grpc.insecure_channel(server.address) as channel:
            calls(channel)
        assert final_log(server) == ""
    finally:
        collector.stop(None)
    return traces.ExportTraceServiceRequest.FromString(b"".join(exported)).resource_spans


@pytest.mark.parametrize(
    ("variables", "service"),
    [
        ({}, "fieldwright"),
        ({"OTEL_RESOURCE_ATTRIBUTES": "service.name=listed"}, "listed"),
        ({"OTEL_RESOURCE_ATTRIBUTES": "service.name=listed", "OTEL_SERVICE_NAME": "own"}, "own"),
    ],
)
def test_spans_follow_the_conventions_of_opentelemetry(start_server, variables, service):
    def calls(channel):
        wire.call(channel, CONSTANT)
        missing = messages.GetWorkspaceRequest(workspace="missing")
        wire.call(channel, "/fieldwright.v1.StoreService/GetWorkspace", missing)
        wire.call(channel, "/made.Up/Label")

    failed = {}
    for resource in exported_spans(start_server, calls, variables):
        stated = {it.key: it.value.string_value for it in resource.resource.attributes}
        assert stated["service.name"] == service
        for span in resource.scope_spans[0].spans:
            code = {it.key: it.value for it in span.attributes}["rpc.grpc.status_code"].int_value
            failed[code] = span.status.code == span.status.STATUS_CODE_ERROR
    # OK and NOT_FOUND are no failure of a server, and UNIMPLEMENTED is.
    assert failed == {0: False, 5: False, 12: True}


def test_a_span_reaches_the_collector_as_a_child_of_the_callers(start_server):
    (resource,) = exported_spans(
        start_server, lambda channel: channel.unary_unary(CONSTANT)(b"", metadata=TRACEPARENT)
    )
    (span,) = resource.scope_spans[0].spans
    assert (span.trace_id.hex(), span.parent_span_id.hex()) == (TRACE, PARENT)
    assert (span.name, span.kind) == (CONSTANT[1:], span.SPAN_KIND_SERVER)
    assert {it.key: it.value for it in span.attributes}["rpc.grpc.status_code"].int_value == 0


def test_metrics_count_requests_by_method_and_code(start_server):
    server = start_server("--metrics-listen", "127.0.0.1:0")
    address = metrics_address(server)
    named = messages.CreateConstantRequest(output={"name": "once"})
    with grpc.insecure_channel(server.address) as channel:
        channel.unary_unary(CONSTANT)(named.SerializeToString())
        for _ in range(2):
            assert wire.call(channel, CONSTANT, named) == StatusCode.ALREADY_EXISTS
        assert wire.call(channel, "/made.Up/Label") == StatusCode.UNIMPLEMENTED
    wait_for_requests_in_flight(address, 0)
    page = wire.request(address, "GET", "/metrics")[1].decode()
    values = dict(line.rsplit(" ", 1) for line in page.splitlines() if not line.startswith("#"))
    method = f'method="{CONSTANT[1:]}"'
    assert values[f'fieldwright_requests_total{{{method},code="OK"}}'] == "1"
    assert values[f'fieldwright_requests_total{{{method},code="ALREADY_EXISTS"}}'] == "2"
    assert values[f"fieldwright_request_duration_seconds_count{{{method}}}"] == "3"
    assert values["fieldwright_names"] == "1" and "made.Up" not in page
    for name in re.findall(r"^# TYPE (\S+)", page, re.MULTILINE):
        assert name in (ROOT / "docs/security.md").read_text()


def test_sigterm_lets_a_request_finish_and_takes_no_new_one(start_server):
    server = start_server("--metrics-listen", "127.0.0.1:0")
    address = metrics_address(server)
    with grpc.insecure_channel(server.address) as channel, grpc.insecure_channel(address) as probe:
        health = probe.unary_stream(wire.HEALTH + "Watch")(b"")
        assert next(health) == wire.SERVING
        assert wire.request(address, "GET", "/readyz")[0].status == 200
        upload, watch = OpenUpload(channel), channel.unary_stream(WATCH)(b"")
        next(watch)
        wait_for_requests_in_flight(address, 2)
        server.process.send_signal(signal.SIGTERM)
        assert next(health) == wire.NOT_SERVING
        with pytest.raises(grpc.RpcError, match="UNAVAILABLE"):
            list(watch)
        assert wire.request(address, "GET", "/readyz")[0].status == 503
        assert probe.unary_unary(wire.HEALTH + "Check")(b"\n\x08liveness") == wire.SERVING
        with grpc.insecure_channel(server.address, [("grpc.use_local_subchannel_pool", 1)]) as late:
            assert wire.call(late, CONSTANT, timeout=10) == StatusCode.UNAVAILABLE
        assert upload.finish() == StatusCode.OK
        assert server.process.wait() == 0
    assert "cut short" not in server.log()


def test_the_drain_ends_at_its_timeout(start_server):
    server = start_server("--drain-timeout", "100ms", "--metrics-listen", "127.0.0.1:0")
    with grpc.insecure_channel(server.address) as channel:
        upload = OpenUpload(channel)
        wait_for_requests_in_flight(metrics_address(server), 1)
        assert "cut short" in final_log(server)
        assert upload.finish() != StatusCode.OK
