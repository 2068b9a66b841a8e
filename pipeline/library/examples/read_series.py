"""Prints the hull of a series with the least wetted area for its volume. Usage: read_series.py DIR/series.h5"""

import sys

import h5py
import numpy as np

with h5py.File(sys.argv[1]) as series:
    merit = series["results/wetted_area"][:] / series["results/volume"][:] ** (2 / 3)  # NaN where a hull failed
    best = int(np.nanargmin(merit))
    print(f"hull {best}:", {key: float(values[best]) for key, values in series["parameters"].items()})
    first, end = series["nets/y_start"][best:best + 2]
    print("control net:", series["nets/y"][first:end].reshape(series["nets/count_u"][best], -1).shape)
