"""Calls with stock gRPC and HTTP clients, below the conveniences of our own."""

import http.client
import struct

import grpc

HEALTH = "/grpc.health.v1.Health/"
SERVING, NOT_SERVING = b"\x08\x01", b"\x08\x02"


def call(channel, path, request=b"", token=None, metadata=(), timeout=60):
    """The code of a call of any kind, by its first answer."""
    metadata = [*metadata, *([("authorization", f"Bearer {token}")] if token else [])]
    request = request if isinstance(request, bytes) else request.SerializeToString()
    answers = channel.unary_stream(path)(request, timeout, metadata)
    try:
        # A stream that goes on, such as Watch, has succeeded with its first answer.
        next(answers, None)
        return grpc.StatusCode.OK
    except grpc.RpcError as failure:
        return failure.code()
    finally:
        answers.cancel()


def request(address, method, path, body=None, headers=None):
    """An HTTP/1.1 response, and its body."""
    connection = http.client.HTTPConnection(address, timeout=60)
    try:
        connection.request(method, path, body, headers or {})
        response = connection.getresponse()
        return response, response.read()
    finally:
        connection.close()


def frame(message):
    encoded = message.SerializeToString()
    return struct.pack(">BI", 0, len(encoded)) + encoded
