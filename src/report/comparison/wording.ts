/** The words that every format of a comparison shares. */
import type { ChangeKind, Comparison } from "../../analysis/comparison.ts";
import { counted } from "../../base/units.ts";

/** A heading for each kind of change. */
export const CHANGE_TITLES: Readonly<Record<ChangeKind, string>> = {
  "newly-failing": "Newly failing",
  "vanished": "Vanished",
  "more-iterations": "More iterations",
  "more-fill": "More fill",
  "slower": "Slower",
  "suspect": "Suspect timings, too uncertain for a verdict",
  "flaky": "Flaky, near the time limit",
  "changed-cause": "Changed cause of failure",
  "newly-solved": "Newly solved",
  "fewer-iterations": "Fewer iterations",
  "less-fill": "Less fill",
  "faster": "Faster",
};

/** The verdict in one sentence. */
export function verdictOf({ passed, regressions, paired }: Comparison): string {
  const compared = `${counted(paired.length, "trial")} compared`;
  if (passed) return `No regressions in ${compared}.`;
  if (regressions === 0) return "Not a pass: the runs have no trial that can be compared.";
  return `${counted(regressions, "regression")} in ${compared}.`;
}

/** A commit's hash as git abbreviates it; "-" for none. */
export function shortCommit(commit: string | null): string {
  return commit?.replace(/^([\da-f]{10})[\da-f]+/, "$1") ?? "-";
}

/** An ISO time to the minute. */
export function shortTime(time: string): string {
  return time.slice(0, 16).replace("T", " ");
}
