import type { ProblemOptions } from "./problem_options.ts";
import type { Status, TrialResult } from "./result.ts";

/** The statistics that the cause of a failure is read from. */
export interface Evidence {
  readonly condest: number;
  readonly invPivot: number;
}

/** Chow and Saad's Figure 1: why factors with these statistics did not lead to convergence. */
export function causeOfFailure(evidence: Evidence | undefined, threshold: number): Status {
  if (!evidence) return "not-converged";
  const { condest, invPivot } = evidence;
  if (condest <= threshold) return "inaccuracy";
  return !Number.isFinite(condest) || condest > invPivot ** 2 ? "unstable-solve" : "small-pivot";
}

/** The verdict on a solve that left this recomputed relative residual. */
export function classify(
  residual: number,
  evidence: Evidence | undefined,
  options: ProblemOptions,
): Pick<TrialResult, "status" | "trend" | "residual"> {
  if (residual <= options.tolerance) return { status: "converged", trend: null, residual };
  const status = causeOfFailure(evidence, options.condestThreshold);
  return { status, trend: residual < 1 ? "slow" : "diverge", residual };
}
