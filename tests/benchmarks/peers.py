"""The peers' side of the benchmarks. It runs in their own environment."""

import sys
import time
from itertools import combinations
from pathlib import Path


def validate_with_frictionless(names):
    from frictionless import Resource, Schema

    schema = Schema.from_descriptor("schema.json")
    assert all(Resource(name, schema=schema).validate().valid for name in names)


def exhaustive(x, u):
    """From the largest size down, stopping at the first size with a subset that passes."""
    for size in range(len(x), 1, -1):
        least = float("inf")
        for subset in map(list, combinations(range(len(x)), size)):
            values, w = x[subset], u[subset] ** -2
            least = min(least, w @ (values - w @ values / w.sum()) ** 2)
        if least <= chdtri(size - 1, 0.05):
            return size
    return 0


if __name__ == "__main__" and sys.argv[1] == "frictionless":
    validate_with_frictionless(sys.argv[2:])
elif __name__ == "__main__":
    import numpy as np
    from scipy.special import chdtri
    from statsmodels.stats.meta_analysis import combine_effects

    arrays = np.load(Path("arrays.npz"))
    points = list(zip(arrays["x"], arrays["u"], strict=True))
    start = time.perf_counter()
    for x, u in points:
        exhaustive(x, u) if sys.argv[1] == "exhaustive" else combine_effects(x, u**2, method_re=sys.argv[1])
    print(time.perf_counter() - start)
