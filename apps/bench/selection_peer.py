"""Picks 100 rows of an .npy file by cosine similarity: selection_peer.py PEER OBJECTIVE FILE.

apricot and submodlib must be importable. The time printed runs from the loaded features to the selection.
"""
import heapq
import json
import sys
import time

import numpy as np

peer, objective, path = sys.argv[1:]
X, k = np.load(path), 100
if peer != "numpy":
    from sklearn.metrics.pairwise import cosine_similarity
if peer == "apricot":
    from apricot import FacilityLocationSelection
if peer == "submodlib":
    from submodlib import FacilityLocationFunction, LogDeterminantFunction

start = time.perf_counter()
if peer == "numpy":
    unit = X / np.linalg.norm(X, axis=1, keepdims=True)
    # The copy makes NumPy call gemm, which is faster here than its symmetric product.
    K = unit @ unit.T.copy()
    best, chosen = np.zeros(len(X), K.dtype), []
    heap = [(-gain, i, 0) for i, gain in enumerate(K.sum(axis=1).tolist())]
    heapq.heapify(heap)
    while len(chosen) < k:
        _, i, seen = heapq.heappop(heap)
        if seen == len(chosen):
            chosen.append(i)
            best = np.maximum(best, K[i])
        else:
            heapq.heappush(heap, (-float(np.maximum(K[i] - best, 0).sum()), i, len(chosen)))
elif peer == "apricot":
    K = cosine_similarity(X.astype(np.float64))
    chosen = FacilityLocationSelection(k, metric="precomputed", optimizer="lazy").fit(K).ranking
else:
    shared = {"n": len(X), "mode": "dense", "sijs": cosine_similarity(X)}
    if objective == "log-det":
        f = LogDeterminantFunction(lambdaVal=1, **shared)
    else:
        f = FacilityLocationFunction(separate_rep=False, **shared)
    chosen = [i for i, _ in f.maximize(k, optimizer="LazyGreedy", show_progress=False)]
seconds = time.perf_counter() - start

unit = X.astype(np.float64)
unit /= np.linalg.norm(unit, axis=1, keepdims=True)
S = unit[list(chosen)]
value = np.linalg.slogdet(np.eye(k) + S @ S.T)[1] if objective == "log-det" else (S @ unit.T).max(axis=0).sum()
print(json.dumps({"value": float(value), "seconds": seconds}))
