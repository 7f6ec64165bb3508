/**
 * BiCGStab, preconditioned on the right: H. van der Vorst, "Bi-CGSTAB: a fast and smoothly
 * converging variant of Bi-CG for the solution of nonsymmetric linear systems" (1992).
 */
import { z } from "zod";
import { axpy, combine, copy, dot, norm, scaleVector } from "../kernels/mod.ts";
import { defineSolver } from "./method.ts";
import { restartUntilConverged } from "./restart.ts";

/**
 * A step is two products with A; one that converges half way counts as a whole step. After a
 * breakdown it starts again from the true residual.
 */
export const bicgstab = defineSolver({
  name: "bicgstab",
  summary: "BiCGStab, preconditioned on the right (van der Vorst 1992)",
  options: z.strictObject({}),
  solve(iteration) {
    const { space, x, target } = iteration;
    const [r, shadow, p, v, t, y] = Array.from({ length: 6 }, () => iteration.vector());

    return restartUntilConverged(iteration, r, (initialNorm) => {
      scaleVector(space, 1 / initialNorm, r, shadow);
      copy(space, r, p);
      let rho = initialNorm, size = initialNorm;
      while (true) {
        iteration.precondition(p, y);
        iteration.multiply(y, v);
        const sigma = dot(space, shadow, v), alpha = rho / sigma;
        if (!Number.isFinite(sigma) || !Number.isFinite(alpha)) {
          iteration.step(size);
          return Number.isFinite(sigma) ? "breakdown" : "non-finite";
        }
        axpy(space, alpha, y, x);
        axpy(space, -alpha, v, r);
        size = norm(space, r);
        if (size <= target) {
          iteration.step(size);
          return "finished";
        }

        iteration.precondition(r, y);
        iteration.multiply(y, t);
        const tNorm = norm(space, t), omega = dot(space, t, r) / tNorm / tNorm;
        if (!Number.isFinite(omega) || omega === 0) {
          iteration.step(size);
          return tNorm === 0 || omega === 0 ? "breakdown" : "non-finite";
        }
        axpy(space, omega, y, x);
        axpy(space, -omega, t, r);
        size = norm(space, r);
        iteration.step(size);
        if (size <= target || iteration.exhausted) return "finished";

        const previousRho = rho;
        rho = dot(space, shadow, r);
        if (rho === 0) return "breakdown";
        axpy(space, -omega, v, p);
        combine(space, 1, r, (rho / previousRho) * (alpha / omega), p, p);
      }
    });
  },
});
