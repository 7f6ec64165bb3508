"""SciPy's spilu with GMRES as an external solver of matsweep. See sweep.yaml for the arguments."""

import inspect
import json
import sys
import time

import numpy as np
from scipy.io import mmread, mmwrite
from scipy.sparse.linalg import LinearOperator, gmres, spilu

RESTART = 50


def main(matrix, rhs, solution, report, tolerance, max_iterations, droptol):
    a = mmread(matrix).tocsc()
    b = mmread(rhs).ravel()

    started = time.perf_counter()
    try:
        ilu = spilu(a, drop_tol=float(droptol))
    except RuntimeError as error:
        if "singular" not in str(error):
            raise
        return write(report, zeroPivot=True, setupSeconds=time.perf_counter() - started)
    built = time.perf_counter()

    # SciPy preconditions on the left. Solving A M⁻¹ y = b makes it stop on the true residual.
    operator = LinearOperator(a.shape, lambda y: a @ ilu.solve(y), dtype=float)
    steps = []
    y, info = gmres(
        operator, b, restart=RESTART, maxiter=int(max_iterations),
        atol=float(tolerance) * np.linalg.norm(b), **{relative_tolerance_name(): 0},
        callback=steps.append, callback_type="legacy",  # "legacy" counts steps, not restarts
    )
    x = ilu.solve(y)
    solved = time.perf_counter()

    mmwrite(solution, x.reshape(-1, 1), precision=17, symmetry="general")
    write(
        report, converged=bool(info == 0), iterations=len(steps),
        setupSeconds=built - started, solveSeconds=solved - built,
        fill=(ilu.L.nnz + ilu.U.nnz - a.shape[0]) / a.nnz,
    )


def relative_tolerance_name():
    """SciPy 1.12 renamed it."""
    return "rtol" if "rtol" in inspect.signature(gmres).parameters else "tol"


def write(path, **fields):
    with open(path, "w") as file:
        json.dump(fields, file)


if __name__ == "__main__":
    main(*sys.argv[1:])
