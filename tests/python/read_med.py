"""`read_med.py FILE.med OUT.npz` saves what MEDCoupling reads. It runs in code_aster's Python.

The keys are `FIELD/times`, `FIELD/components`, `FIELD/values` (by step) and `FIELD/points`.
"""

import sys

import medcoupling
import numpy as np

source, destination = sys.argv[1:]
mesh, arrays = medcoupling.MEDFileMesh.New(source), {}
arrays["volumes"] = mesh.getMeshAtLevel(0).getMeasureField(False).getArray().toNumPyArray().copy()
for steps in medcoupling.MEDFileFields(source):
    name, fields = steps.getName(), [step.field(mesh) for step in steps]
    arrays[f"{name}/times"] = [field.getTime()[0] for field in fields]
    arrays[f"{name}/components"] = fields[0].getArray().getVarsOnComponent()
    arrays[f"{name}/values"] = [field.getArray().getValuesAsTuple() for field in fields]
    arrays[f"{name}/points"] = fields[0].getLocalizationOfDiscr().getValuesAsTuple()
np.savez(destination, **arrays)
