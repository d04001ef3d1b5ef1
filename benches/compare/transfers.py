"""A field of about 1 GiB, up and down, beside Arrow Flight on loopback."""

import multiprocessing
from typing import Any

import numpy as np
import pyarrow
from pyarrow import flight

from . import native, server, work
from .figures import Figure, digits

COLUMNS = 17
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


def flight_seconds(columns: dict[str, work.Array]) -> tuple[float, float]:
    context = multiprocessing.get_context("spawn")
    ports = context.Queue()
    process = context.Process(target=serve, args=(ports,))
    process.start()
    try:
        client, table = flight.connect(f"grpc://127.0.0.1:{ports.get()}"), pyarrow.table(columns)
        uploads, downloads = [], []
        for rows in BATCH_ROWS:

            def upload(rows: int = rows) -> None:
                writer, _ = client.do_put(flight.FlightDescriptor.for_path("field"), table.schema)
                with writer:
                    writer.write_table(table, max_chunksize=rows)

            uploads.append(work.timed(upload, 3)[0])
            seconds, back = work.timed(lambda: client.do_get(flight.Ticket(b"")).read_all(), 3)
            downloads.append(seconds)
            assert back.equals(table)
            del back
        return min(uploads), min(downloads)
    finally:
        process.kill()
        process.join()


def run(side: int) -> list[Figure]:
    rust = native.cargo_bench("transfers", side)
    columns = {f"C{rank}": work.noise(rank, 8 * side**3) for rank in range(COLUMNS)}
    total = sum(column.nbytes for column in columns.values())
    with server.start() as fresh:
        nodes, cells = work.cube(side)
        model = server.solid(fresh.client, fresh.client.mesh_from_numpy(nodes, {"HEXA8": cells}))
        upload, field = server.timed_call(
            lambda: fresh.client.from_numpy(columns, model=model, location="gauss_points"), 5
        )
        download, back = work.timed(field.to_numpy)
        assert all(np.array_equal(back[name], column) for name, column in columns.items())
        del back
    up, down = (total / seconds for seconds in flight_seconds(columns))

    def figure(name: str, rate: float, peer: float, least: float) -> Figure:
        ours, theirs = (f"{digits(each / 1e9)} GB/s" for each in (rate, peer))
        return Figure(name, ours, f"Flight {theirs}", rate / peer, least)

    return [
        figure("upload, Rust", rust["upload_bytes_per_second"], up, 0.9),
        figure("download, Rust", rust["download_bytes_per_second"], down, 0.9),
        figure("upload from numpy", total / upload, up, 0.5),
        figure("download into numpy", total / download, down, 0.5),
    ]
