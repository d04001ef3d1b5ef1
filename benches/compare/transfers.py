"""A field of about 1 GiB, up and down, beside Arrow Flight on loopback."""

import contextlib
import multiprocessing
from collections.abc import Iterator
from typing import Any

import numpy as np
import pyarrow
from pyarrow import flight

from . import native, server, work
from .figures import Figure, digits

COLUMNS = 17
ROUNDS = 3
# Flight is timed with each of these batch sizes, and its best rate counts.
BATCH_ROWS = (1 << 13, 1 << 15, 1 << 17)


class Shelf(flight.FlightServerBase):  # type: ignore[misc]
    """Keeps the last table that it was sent."""

    def do_put(self, context: Any, descriptor: Any, reader: Any, writer: Any) -> None:
        self.table = None
        self.table = reader.read_all()

    def do_get(self, context: Any, ticket: Any) -> Any:
        return flight.RecordBatchStream(self.table)


def serve(ports: Any) -> None:
    shelf = Shelf("grpc://127.0.0.1:0")
    ports.put(shelf.port)
    shelf.serve()


@contextlib.contextmanager
def flight_client() -> Iterator[Any]:
    context = multiprocessing.get_context("spawn")
    ports = context.Queue()
    process = context.Process(target=serve, args=(ports,))
    process.start()
    try:
        yield flight.connect(f"grpc://127.0.0.1:{ports.get()}")
    finally:
        process.kill()
        process.join()


def in_flight(client: Any, table: Any, rows: int) -> list[float]:
    def upload() -> None:
        writer, _ = client.do_put(flight.FlightDescriptor.for_path("field"), table.schema)
        with writer:
            writer.write_table(table, max_chunksize=rows)

    download = work.Call(lambda: client.do_get(flight.Ticket(b"")).read_all())
    seconds = work.in_turns([work.Call(upload).run, download.run], 1)
    assert download.answer.equals(table)
    return seconds


def in_python(model: Any, columns: dict[str, work.Array]) -> list[float]:
    where = {"model": model, "location": "gauss_points"}
    upload = server.making(lambda: model.client.from_numpy(columns, **where))
    download = work.Call(lambda: upload.answer.to_numpy())
    seconds = work.in_turns([upload.run, download.run], 1)
    assert all(np.array_equal(download.answer[name], column) for name, column in columns.items())
    upload.answer.delete()
    return seconds


def in_rust(side: int) -> list[float]:
    found = native.cargo_bench("transfers", side)
    return [found["bytes"] / found[f"{way}_bytes_per_second"] for way in ("upload", "download")]


def run(side: int) -> list[Figure]:
    columns = {f"C{rank}": work.noise(rank, 8 * side**3) for rank in range(COLUMNS)}
    total, table = sum(column.nbytes for column in columns.values()), pyarrow.table(columns)
    with server.start() as fresh, flight_client() as peer:
        nodes, cells = work.cube(side)
        model = server.solid(fresh.client, fresh.client.mesh_from_numpy(nodes, {"HEXA8": cells}))
        # [round][engine][up or down]
        seconds = [
            [in_rust(side), in_python(model, columns)]
            + [in_flight(peer, table, rows) for rows in BATCH_ROWS]
            for _ in range(ROUNDS)
        ]
    rust, python, *flights = total / np.median(seconds, axis=0)
    up, down = np.max(flights, axis=0)

    def figure(name: str, rate: float, peer: float, least: float) -> Figure:
        ours, theirs = (f"{digits(each / 1e9)} GB/s" for each in (rate, peer))
        return Figure(name, ours, f"Flight {theirs}", rate / peer, least)

    return [
        figure("upload, Rust", rust[0], up, 0.9),
        figure("download, Rust", rust[1], down, 0.9),
        figure("upload from numpy", python[0], up, 0.5),
        figure("download into numpy", python[1], down, 0.5),
    ]
