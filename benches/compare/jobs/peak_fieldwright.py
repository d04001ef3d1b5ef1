"""peak_fieldwright.py FILE.med [FLAG...]: the same job as peak_medcoupling.py."""

import json
import sys
from typing import Any

import fieldwright

from .peak_memory import peak_memory

with fieldwright.local(*sys.argv[2:]) as client:
    solved = client.import_result(sys.argv[1], fields={"name": "SIEF_ELGA"})
    mises = client.derive_field(client.average_field(solved), derived="von_mises")
    peak = client.compute_envelope(mises, extreme="maximum")
    history = [step.components[0].maximum.value for step in client.compute_statistics(mises)]
    mean = next(client.compute_statistics(peak)).components[0].mean
    session: Any = client._session
    memory = peak_memory("self") + peak_memory(session._server._process.pid)
print(json.dumps([[mean, *history], memory]))
