import { z } from "zod";
import { median } from "../base/median.ts";
import type { TrialResult } from "./result.ts";

/** How often a trial is repeated. */
export const timingSchema = z.strictObject({
  repeats: z.int().min(1).max(1000).default(3).describe("The most samples of a trial's time"),
  budgetSeconds: z.number().positive().default(5)
    .describe("A trial is not repeated if that would take its samples past this much time"),
});

/** Resolved timing options. */
export type TimingOptions = z.output<typeof timingSchema>;

/** The times of one pass. */
export interface Sample {
  readonly setupSeconds: number;
  readonly solveSeconds: number;
}

/** Whether another sample is wanted, and is likely to fit in the budget. */
export function wantsAnother(samples: readonly Sample[], timing: TimingOptions): boolean {
  const spent = samples.reduce(
    (sum, { setupSeconds, solveSeconds }) => sum + setupSeconds + solveSeconds,
    0,
  );
  return samples.length < timing.repeats && spent + spent / samples.length <= timing.budgetSeconds;
}

/** The time columns of a result. */
export function summarizeSamples(
  samples: readonly Sample[],
): Pick<
  TrialResult,
  "setupSamples" | "solveSamples" | "setupSeconds" | "solveSeconds" | "totalSeconds"
> {
  const setupSamples = samples.map((sample) => sample.setupSeconds);
  const solveSamples = samples.map((sample) => sample.solveSeconds);
  return {
    setupSamples,
    solveSamples,
    setupSeconds: median(setupSamples),
    solveSeconds: median(solveSamples),
    totalSeconds: median(setupSamples.map((setup, k) => setup + solveSamples[k])),
  };
}
