"""Weighted least squares with covariances, by NumPy's batched solver: PROBLEMS ROWS INPUT OUTPUT."""
import sys

import numpy as np
from serve import serve

problems, rows = map(int, sys.argv[1:3])
data = np.fromfile(sys.argv[3]).reshape(problems, rows, 5)
bragg, velocity, variance = data[..., :3].copy(), data[..., 3:4].copy(), data[..., 4:].copy()


def solve():
    weighted = (bragg / variance).transpose(0, 2, 1)
    covariance = np.linalg.inv(weighted @ bragg)
    return covariance @ (weighted @ velocity), covariance


def save(result, path):
    wind, covariance = result
    np.concatenate([wind[..., 0].T, covariance[:, [0, 1, 2, 0, 0, 1], [0, 1, 2, 1, 2, 2]].T]).tofile(path)


serve(solve, save)
