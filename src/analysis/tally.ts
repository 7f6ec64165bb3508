import { isNotRun, type Status } from "../trial/result.ts";

/** How the trials of one configuration ended. `solved + failed + notRun` is every matrix. */
export interface Tally {
  readonly solved: number;
  readonly failed: number;
  /** Unsupported, unreadable, or without a result because the run is unfinished. */
  readonly notRun: number;
  readonly byStatus: Readonly<Partial<Record<Status, number>>>;
}

/** Counts the statuses recorded for a configuration that was planned on `matrices` matrices. */
export function tally(statuses: readonly Status[], matrices: number): Tally {
  const byStatus: Partial<Record<Status, number>> = {};
  for (const status of statuses) byStatus[status] = (byStatus[status] ?? 0) + 1;
  const solved = byStatus.converged ?? 0;
  const ran = statuses.filter((status) => !isNotRun(status)).length;
  return { solved, failed: ran - solved, notRun: matrices - ran, byStatus };
}
