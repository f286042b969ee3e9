"""RDKit's MaxMinPicker. Arguments: a .npy file of packed fingerprints, and k. Only the picking is timed."""

import json
import sys
import time

import numpy as np
from rdkit import DataStructs
from rdkit.SimDivFilters import MaxMinPicker

prints = [DataStructs.CreateFromBinaryText(row.tobytes()) for row in np.load(sys.argv[1])]
start = time.perf_counter()
selected = MaxMinPicker().LazyBitVectorPick(prints, len(prints), int(sys.argv[2]), seed=0)
seconds = time.perf_counter() - start
print(json.dumps({"selected": list(selected), "seconds": seconds}))
