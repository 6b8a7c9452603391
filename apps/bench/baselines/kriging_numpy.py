"""Ordinary kriging of the residuals of a least-squares log-distance trend, for the split on stdin. Prints the predictions.

The trend is shared. Each group has its own exponential covariance and nugget, fitted by maximum likelihood.
"""
import json
import sys

import numpy as np
from scipy import linalg, optimize
from scipy.spatial.distance import cdist


def columns(readings):
    offsets = np.array([reading["offsetM"] for reading in readings])
    distances = np.maximum(np.linalg.norm(offsets, axis=1), 1e-3)
    design = np.column_stack([np.ones(len(offsets)), np.log10(distances)])
    return np.array([reading["group"] for reading in readings]), offsets, design


def factor(gaps, sigma, scale, nugget):
    return linalg.cho_factor(sigma**2 * np.exp(-gaps / scale) + nugget**2 * np.eye(len(gaps)))


def mean_and_weights(cholesky, values):
    solved = linalg.cho_solve(cholesky, np.column_stack([values, np.ones(len(values))]))
    mean = solved[:, 0].sum() / solved[:, 1].sum()
    return mean, solved[:, 0] - mean * solved[:, 1]


def fit(points, values):
    gaps = cdist(points, points)

    def cost(logs):
        cholesky = factor(gaps, *np.exp(logs))
        mean, weights = mean_and_weights(cholesky, values)
        return np.log(np.diag(cholesky[0])).sum() + (values - mean) @ weights / 2

    start = np.log([0.7 * values.std(), gaps.max() / 15, 0.7 * values.std()])
    return np.exp(optimize.minimize(cost, start, method="L-BFGS-B", bounds=[(x - 5, x + 5) for x in start]).x)


split = json.load(sys.stdin)
(groups, points, design), (query_groups, queries, query_design) = columns(split["training"]), columns(split["tests"])
levels = np.array([reading["rssDbm"] for reading in split["training"]])
trend = np.linalg.lstsq(design, levels, rcond=None)[0]
predictions = query_design @ trend
for group in np.unique(query_groups):
    known, residuals = points[groups == group], (levels - design @ trend)[groups == group]
    sigma, scale, nugget = fit(known[:: split["thinning"]], residuals[:: split["thinning"]])
    mean, weights = mean_and_weights(factor(cdist(known, known), sigma, scale, nugget), residuals)
    predictions[query_groups == group] += mean + sigma**2 * np.exp(-cdist(queries[query_groups == group], known) / scale) @ weights
print(json.dumps(predictions.tolist()))
