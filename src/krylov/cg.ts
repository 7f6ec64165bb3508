/**
 * Preconditioned conjugate gradients: M. Hestenes and E. Stiefel, "Methods of conjugate gradients
 * for solving linear systems" (1952).
 */
import { z } from "zod";
import { norm } from "../kernels/mod.ts";
import { ConjugateDirections } from "./conjugate_directions.ts";
import { defineSolver } from "./method.ts";
import { restartUntilConverged } from "./restart.ts";

/**
 * A step is one product with A. It stops on the 2-norm of the unpreconditioned residual. Meant for
 * a definite A and M, but negative curvature does not stop it.
 */
export const cg = defineSolver({
  name: "cg",
  summary: "Conjugate gradients, for symmetric definite systems (Hestenes and Stiefel 1952)",
  options: z.strictObject({}),
  symmetric: true,
  solve(iteration) {
    const { space, x, target } = iteration, directions = new ConjugateDirections(iteration);
    return restartUntilConverged(iteration, directions.r, () => {
      directions.restart();
      while (true) {
        const end = directions.step(x), size = norm(space, directions.r);
        iteration.step(size);
        if (end || size <= target || iteration.exhausted) return end ?? "finished";
      }
    });
  },
});
