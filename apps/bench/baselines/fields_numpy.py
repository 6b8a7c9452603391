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
    return fft.irfft2(np.sqrt(eigenvalues * side * side / 2) * noise, (side, side))[:n, :n]


def in_double(block):
    return np.cos(block @ waves_rad.T + phases_rad) @ amplitudes


def in_single(block):
    """As we do: the phase is reduced to one turn in double precision, and its cosine taken in single."""
    turns = block @ waves.T
    turns += phases
    turns -= np.rint(turns)
    angles = turns.astype(np.float32)
    angles *= np.float32(2 * np.pi)
    return np.cos(angles, out=angles) @ single_amplitudes


def sinusoids(of_block, size):
    return np.concatenate([of_block(block) for block in np.array_split(points, len(points) // size)])


JOBS = {"map": exact_map, "double-sinusoids": lambda: sinusoids(in_double, 256), "single-sinusoids": lambda: sinusoids(in_single, 64)}
if sys.argv[1] != "map":
    given = json.load(sys.stdin)
    points = np.array(given["points"]).reshape(-1, 2)
    waves, phases = (np.array([term[key] for term in given["terms"]]) for key in ("frequency", "phase"))
    amplitudes = np.array([term["amplitude"] for term in given["terms"]])
    waves_rad, phases_rad, single_amplitudes = 2 * np.pi * waves, 2 * np.pi * phases, amplitudes.astype(np.float32)
times = []
for _ in range(5):
    begin = time.perf_counter()
    result = JOBS[sys.argv[1]]()
    times.append(1000 * (time.perf_counter() - begin))
if sys.argv[1] == "map":
    result = np.array([np.mean(result**2), np.mean(result[:, 10:] * result[:, :-10])])
print(json.dumps({"ms": sorted(times)[2], "result": result.tolist()}))
