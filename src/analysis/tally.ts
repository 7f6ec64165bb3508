import { type Outcome, wasRun } from "./outcome.ts";

/** How some trials ended. `solved + failed + notRun` is all of them. */
export interface Tally {
  readonly solved: number;
  readonly failed: number;
  readonly notRun: number;
  readonly byOutcome: Readonly<Partial<Record<Outcome, number>>>;
}

/** Counts outcomes. */
export function tally(outcomes: readonly Outcome[]): Tally {
  const byOutcome: Partial<Record<Outcome, number>> = {};
  for (const outcome of outcomes) byOutcome[outcome] = (byOutcome[outcome] ?? 0) + 1;
  const solved = byOutcome.converged ?? 0, ran = outcomes.filter(wasRun).length;
  return { solved, failed: ran - solved, notRun: outcomes.length - ran, byOutcome };
}
