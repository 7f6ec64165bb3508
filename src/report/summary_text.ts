import { tally } from "../analysis/tally.ts";
import { textTable } from "../base/text_table.ts";
import type { RunData } from "../sweep/records.ts";
import { isNotRun, STATUSES } from "../trial/result.ts";

/** A plain table of each configuration's solved count and its failures by cause. */
export function summaryText({ configs, matrices, trials }: RunData): string {
  const byConfig = Map.groupBy(trials, (trial) => trial.config);
  const tallies = configs.map(({ name }) =>
    tally((byConfig.get(name) ?? []).map((trial) => trial.status), matrices.length)
  );
  const causes = STATUSES.filter((status) =>
    status !== "converged" && !isNotRun(status) && tallies.some(({ byStatus }) => byStatus[status])
  );
  const anyNotRun = tallies.some(({ notRun }) => notRun > 0);
  return textTable(
    ["config", "solved", ...causes, ...anyNotRun ? ["not run"] : []],
    tallies.map(({ solved, notRun, byStatus }, c) => [
      configs[c].name,
      `${solved}/${matrices.length}`,
      ...[...causes.map((cause) => byStatus[cause]), ...anyNotRun ? [notRun] : []]
        .map((count) => count ? String(count) : "-"),
    ]),
  );
}
