"""A least cover by SciPy's milp, its lists included. Standard input has the places, costs, radius and time limit."""

import json
import sys
import time

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import csr_array
from scipy.spatial import KDTree


def least_cover(places: list[list[float]], costs: list[float], radius: float, limit: float) -> dict[str, float | None]:
    start = time.perf_counter()
    near = KDTree(places).query_ball_point(places, radius)
    starts = np.cumsum([0, *map(len, near)])
    reach = csr_array((np.ones(starts[-1]), np.concatenate(near), starts))
    found = milp(
        costs,
        constraints=LinearConstraint(reach, lb=1),
        integrality=np.ones(len(costs)),
        bounds=Bounds(0, 1),
        options={"time_limit": limit},
    )
    seconds = time.perf_counter() - start
    if found.x is None:
        return {"spent": None, "bound": None, "seconds": seconds}
    return {"spent": round(found.fun), "bound": max(0, found.mip_dual_bound), "seconds": seconds}


print(json.dumps(least_cover(**json.load(sys.stdin))))
