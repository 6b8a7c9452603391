"""One job on the matrix that arrives as JSON on stdin. Prints its time and some numbers to compare."""
import json
import sys
import time

import numpy as np
from scipy import linalg


def alternating_projections(a):
    """Higham (2002), run until its two iterates agree to 1e-10."""
    unit, correction = a.copy(), np.zeros_like(a)
    while True:
        start = unit - correction
        values, vectors = np.linalg.eigh(start)
        projected = (vectors * np.maximum(values, 0)) @ vectors.T
        correction = projected - start
        unit = projected.copy()
        np.fill_diagonal(unit, 1)
        if np.linalg.norm(unit - projected) < 1e-10:
            return unit.ravel()


matrix = np.array(json.load(sys.stdin))
factor = linalg.cho_factor(matrix) if sys.argv[1] == "solve" else None
job = {
    "cholesky": lambda: linalg.cholesky(matrix.T)[:, -1],
    "solve": lambda: linalg.cho_solve(factor, np.eye(len(matrix)))[:, -1],
    "eigen": lambda: np.linalg.eigh(matrix)[0],
    "nearest": lambda: alternating_projections(matrix),
}[sys.argv[1]]
times = []
for _ in range(5):
    begin = time.perf_counter()
    result = job()
    times.append(1000 * (time.perf_counter() - begin))
print(json.dumps({"ms": sorted(times)[2], "result": result.tolist()}))
