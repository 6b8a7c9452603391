"""A map by circulant embedding, or a sum of sinusoids at the points on stdin. Prints its time and numbers to compare."""
import json
import sys
import time

import numpy as np
from scipy import fft


def exact_map(n=1024, step=2.0, decorrelation=20.0):
    """With real transforms, which take half the time of the textbook's complex ones."""
    side = 2 * n
    lag = step * np.minimum(np.arange(side), side - np.arange(side))
    eigenvalues = fft.rfft2(np.exp(-np.hypot(lag[:, None], lag) / decorrelation)).real
    assert eigenvalues.min() >= 0
    noise = np.random.default_rng(1).standard_normal((side, side // 2 + 1, 2)).view(complex)[..., 0]
    noise[:, [0, -1]] *= np.sqrt(2)
    values = fft.irfft2(np.sqrt(eigenvalues * side * side / 2) * noise, (side, side))[:n, :n]
    return np.array([np.mean(values**2), np.mean(values[:, 10:] * values[:, :-10])])


def sinusoids():
    return np.concatenate([np.cos(block @ waves.T + phases) @ amplitudes for block in np.array_split(points, len(points) // 256)])


if sys.argv[1] == "sinusoids":
    given = json.load(sys.stdin)
    points = np.array(given["points"]).reshape(-1, 2)
    waves, phases = (2 * np.pi * np.array([term[key] for term in given["terms"]]) for key in ("frequency", "phase"))
    amplitudes = np.array([term["amplitude"] for term in given["terms"]])
times = []
for _ in range(5):
    begin = time.perf_counter()
    result = {"map": exact_map, "sinusoids": sinusoids}[sys.argv[1]]()
    times.append(1000 * (time.perf_counter() - begin))
print(json.dumps({"ms": sorted(times)[2], "result": result.tolist()}))
