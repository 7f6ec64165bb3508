import type { TrialResult } from "./result.ts";

const MAX_POINTS = 33;

/** The convergence curve from 1 at step 0, at evenly spaced steps and to three digits. */
export function thinCurve(
  relativeResiduals: readonly number[],
): Pick<TrialResult, "curveSteps" | "curveResiduals"> {
  const steps = relativeResiduals.length, points = Math.min(MAX_POINTS, steps + 1);
  const curveSteps = Array.from(
    { length: points },
    (_, k) => k && Math.round(k * steps / (points - 1)),
  );
  const curveResiduals = curveSteps.map((step) => {
    const value = step === 0 ? 1 : relativeResiduals[step - 1];
    return Number.isNaN(value) ? Infinity : Number(value.toPrecision(3));
  });
  return { curveSteps, curveResiduals };
}
