"""A shaft's fatigue life, from its stresses under three unit moments and 10 s of their record."""

from pathlib import Path

import fieldwright

HERE, SECONDS = Path(__file__).parent, 10

with fieldwright.local() as client:
    solved, record = HERE / "shaft.rmed", client.import_table(HERE / "loads.csv")
    mesh, loads = client.import_mesh(solved), []
    for name in ("BENDING_X", "BENDING_Y", "TORQUE"):
        stress = client.import_field(solved, mesh=mesh, field={"name": name})
        loads.append({"source": stress, "history": {"source": record, "column": name}})
    rule = {"abscissa": "log", "ordinate": "log", "left": "linear"}
    amplitudes, cycles = [100, 160, 500], [1e8, 1e6, 1e3]
    lives = client.create_function("S", abscissas=amplitudes, ordinates=cycles, interpolation=rule)
    damage = client.compute_damage(
        unit_loads=loads, equivalent="signed_von_mises", repeating=True, curve={"function": lives},
        mean_correction={"rule": "goodman", "strength": 600, "tension_only": True},
    )  # fmt: skip
    damage.plot(legend="Damage in 10 s", edges=True, cpos=(-2, -1, 1), screenshot="shaft.png")
    worst = next(client.compute_statistics(damage)).components[0].maximum
print(f"{SECONDS / worst.value / 3600:.2f} hours, at node {worst.entity_name}")
