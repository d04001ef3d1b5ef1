"""A welding parameter study on Temporal, fanned out over fieldwright replicas that share a bucket.

Each case lays a torch's temperature over a pipe and takes its peak, and the peaks are averaged.
Activities pass handles, never data, so any replica can go on from another's work.

    python examples/temporal/study.py 127.0.0.1:50051 127.0.0.1:50052 127.0.0.1:50053
"""

import argparse
import asyncio
import itertools
import uuid
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import asdict, dataclass
from datetime import timedelta
from pathlib import Path
from typing import Any

from temporalio import activity, workflow
from temporalio.client import Client
from temporalio.common import RetryPolicy
from temporalio.exceptions import ApplicationError, ApplicationErrorCategory
from temporalio.worker import Worker

with workflow.unsafe.imports_passed_through():
    import fieldwright

PIPE = Path(__file__).parent.parent / "weld/pipe.med"
# The law of ../weld/pipeline.yaml, with its steel and its wall in the constants.
HEATING = (
    "min(age, 1) * heat_input / (0.03479 * sqrt(24 * pi * (age + 0.2)))"
    " * exp(-Z**2 / (24 * (age + 0.2)) - 0.004 * age) if age > 0 else 0"
)
TORCH = "20 + heating(INST - turn * (atan2(Y, X) / (2 * pi) % 1), Z)"
WORTH_RETRYING = {"UNAVAILABLE", "DEADLINE_EXCEEDED", "RESOURCE_EXHAUSTED", "CANCELLED"}


@dataclass
class Handle:
    name: str
    version: int


@dataclass
class Case:
    heat_input: float  # J/mm
    turn: float  # seconds

    @property
    def name(self) -> str:
        return f"{self.heat_input:g} J/mm in {self.turn:g} s"


def publish(name: str, **options: Any) -> dict[str, Any]:
    """Every attempt of an activity sends the same id, so a retry gets the first answer."""
    info = activity.info()
    return {
        "name": name,
        "request_id": f"{info.workflow_run_id}/{info.activity_id}/{name}",
        **options,
    }


class Activities:
    def __init__(self, replicas: list[str]) -> None:
        self.replicas = replicas

    @contextmanager
    def replica(self) -> Iterator[fieldwright.Client]:
        """Activities take the replicas in turn, and a retry takes the next one."""
        info = activity.info()
        address = self.replicas[(int(info.activity_id) + info.attempt) % len(self.replicas)]
        try:
            with fieldwright.connect(
                address, workspace=info.workflow_id, timeout=120, retry_seconds=0
            ) as client:
                yield client
        except fieldwright.Error as error:
            print(f"{info.activity_type} failed on {address}: {error}", flush=True)
            if error.code not in WORTH_RETRYING:
                raise ApplicationError(str(error), non_retryable=True) from None
            raise ApplicationError(str(error), category=ApplicationErrorCategory.BENIGN) from None

    @activity.defn
    def import_mesh(self, path: str) -> Handle:
        with self.replica() as client:
            data = Path(path).read_bytes()
            mesh = client.import_mesh({"data": data, "name": Path(path).name}, **publish("mesh"))
            return Handle(mesh.name, mesh.version)

    @activity.defn
    def weld(self, mesh: Handle, case: Case) -> Handle:
        with self.replica() as client:
            heating = client.create_formula(
                HEATING,
                parameters=["age", "Z"],
                constants={"heat_input": case.heat_input},
                **publish(f"{case.name}: heating"),
            )
            torch = client.create_formula(
                TORCH,
                parameters=["X", "Y", "Z", "INST"],
                constants={"turn": case.turn},
                functions={"heating": heating},
                **publish(f"{case.name}: torch"),
            )
            laws = client.assign_field(
                {"location": "nodes", "quantity": "TEMP_F", "mesh": asdict(mesh)},
                assignments=[{"components": ["TEMP"], "functions": [torch]}],
                **publish(f"{case.name}: laws"),
            )
            instants = [2.0 * step for step in range(int(case.turn / 2) + 10)]
            transient = client.assign_result(
                kind="thermal",
                assignments=[{"field_name": "TEMP", "field": laws, "instants": instants}],
                **publish(f"{case.name}: transient"),
            )
            peak = client.compute_envelope(
                transient, field_name="TEMP", extreme="maximum", **publish(f"{case.name}: peak")
            )
            print(f"welded {case.name} on {client.address}", flush=True)
            return Handle(peak.name, peak.version)

    @activity.defn
    def accumulate(self, mean: Handle | None, peak: Handle, weight: float) -> Handle:
        """`mean = mean + weight * peak`."""
        terms: list[Any] = [{"field": asdict(mean)}] if mean else []
        terms.append({"field": asdict(peak), "coefficient": weight})
        with self.replica() as client:
            total = client.combine_fields(terms, **publish("mean peak"))
            return Handle(total.name, total.version)


@workflow.defn
class Study:
    @workflow.run
    async def run(self, path: str, cases: list[Case]) -> Handle:
        rules: dict[str, Any] = {
            "start_to_close_timeout": timedelta(minutes=10),
            "retry_policy": RetryPolicy(initial_interval=timedelta(milliseconds=200)),
        }
        mesh = await workflow.execute_activity_method(Activities.import_mesh, path, **rules)
        peaks = [
            workflow.start_activity_method(Activities.weld, args=[mesh, case], **rules)
            for case in cases
        ]
        # In the order of the cases, so that rounding does not depend on which ends first.
        mean: Any = None
        for peak in peaks:
            mean = await workflow.execute_activity_method(
                Activities.accumulate, args=[mean, await peak, 1 / len(cases)], **rules
            )
        return Handle(mean.name, mean.version)


async def main() -> None:
    parser = argparse.ArgumentParser(description="Runs the study, with a worker of its own.")
    parser.add_argument("replicas", nargs="+", metavar="ADDR")
    parser.add_argument("--temporal", default="127.0.0.1:7233", metavar="ADDR")
    parser.add_argument("--mesh", type=Path, default=PIPE)
    parser.add_argument("--study", default=f"study-{uuid.uuid4().hex[:8]}", help="its workspace")
    options = parser.parse_args()
    cases = [Case(*values) for values in itertools.product((400, 450, 500, 550), (80, 100, 120))]

    temporal, activities = await Client.connect(options.temporal), Activities(options.replicas)
    at_once = len(options.replicas)
    with ThreadPoolExecutor(at_once) as threads:
        async with Worker(
            temporal,
            task_queue=options.study,
            workflows=[Study],
            activities=[activities.import_mesh, activities.weld, activities.accumulate],
            activity_executor=threads,
            max_concurrent_activities=at_once,
        ):
            mean = await temporal.execute_workflow(
                Study.run,
                args=[str(options.mesh), cases],
                id=options.study,
                task_queue=options.study,
            )
    print(f"the result is {mean.name!r}, version {mean.version}, in workspace {options.study}")


if __name__ == "__main__":
    asyncio.run(main())
