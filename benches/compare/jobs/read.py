"""read.py FILE.med last|all: MEDCoupling reads the mesh, and one step or each in turn.

Its answer is the last instant, the seconds of reading alone, and the checksum of the envelope.
"""

import json
import sys
import time

import medcoupling as mc
import numpy as np

path, which = sys.argv[1:]
start = time.perf_counter()
# Without the numbers and names of nodes and cells, which is its quickest way.
selector = mc.MEDFileMeshReadSelector(0)
mesh = mc.MEDFileUMesh(path, "nozzle", -1, -1, selector)
steps = mc.MEDFileFieldMultiTS(path, False)
seconds, highest = time.perf_counter() - start, None
for step in [steps[-1]] if which == "last" else steps:
    start = time.perf_counter()
    step.loadArrays()
    seconds += time.perf_counter() - start
    values = step.getUndergroundDataArray().toNumPyArray()
    highest = values.copy() if highest is None else np.maximum(highest, values, out=highest)
    step.unloadArrays()
assert highest is not None
print(json.dumps([[step.getTime()[2], seconds, float(np.square(highest).sum())], 0]))
