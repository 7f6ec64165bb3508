/** Convergence curves as small whole numbers, which compress well. They are only ever drawn. */
import type { Point } from "../figures/figure.ts";

const LEVELS_PER_DECADE = 20;
const MAX_DECADES = 300;

/** The differences between successive steps, and between successive logarithms of residuals. */
export function packCurve(steps: readonly number[], residuals: readonly number[]): number[][] {
  const levels = residuals.map((residual) => {
    const decades = Math.max(-MAX_DECADES, Math.min(MAX_DECADES, Math.log10(residual)));
    return Math.round(LEVELS_PER_DECADE * decades);
  });
  return [steps, levels].map((list) => list.map((value, k) => value - (list[k - 1] ?? 0)));
}

/** The points [step, residual], with each residual within 6% of what was packed. */
export function unpackCurve([steps, levels]: readonly (readonly number[])[]): Point[] {
  let step = 0, level = 0;
  return steps.map((_, k) => [step += steps[k], 10 ** ((level += levels[k]) / LEVELS_PER_DECADE)]);
}
