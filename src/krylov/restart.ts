import { copy, norm, type Vector } from "../kernels/mod.ts";
import type { Iteration } from "./iteration.ts";
import type { StopReason } from "./method.ts";

/** How a cycle ended: "finished" if its estimate met the target or it ran out of steps. */
export type CycleEnd = "finished" | "breakdown" | "non-finite";

/**
 * Runs `cycle` again and again from the true residual, which it passes in `r` with its norm, until
 * that meets the target. So an estimate that has drifted costs a restart, never a false success,
 * and a breakdown is final only if the cycle achieved nothing. An iterate that overflows is undone.
 */
export function restartUntilConverged(
  iteration: Iteration,
  r: Vector,
  cycle: (residualNorm: number) => CycleEnd,
): StopReason {
  const { space, x, target } = iteration;
  const lastFinite = iteration.vector();
  let size = iteration.residual(r);
  if (!Number.isFinite(size)) return "non-finite";
  while (size > target) {
    if (iteration.exhausted) return "limit";
    copy(space, x, lastFinite);
    const before = size, end = cycle(size);
    size = iteration.residual(r);
    // An entry of x that belongs to an empty column never shows in the residual.
    if (!Number.isFinite(size + norm(space, x))) {
      copy(space, lastFinite, x);
      return "non-finite";
    }
    if (size <= target) break;
    if (end === "non-finite") return end;
    if (Math.abs(size - before) <= Number.EPSILON * before) {
      if (end === "breakdown") return end;
      if (!iteration.exhausted) return "stagnation";
    }
  }
  return "converged";
}
