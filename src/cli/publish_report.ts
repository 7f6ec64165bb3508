import { join } from "node:path";
import { compareRuns } from "../analysis/compare.ts";
import { type ReportOptions, type Trends, writeReport } from "../report/mod.ts";
import { listRuns, loadHistory, loadRun } from "../store/mod.ts";
import type { RunData, RunRecord } from "../sweep/records.ts";

/** The most runs that trends are drawn over. */
const TREND_RUNS = 90;

/**
 * Writes the report of a run stored in `db`, with its trends, and returns the path of its page.
 * Without a comparison, a whole run is compared with the one before it of the same pipeline.
 */
export async function publishReport(
  db: string,
  data: RunData,
  { out, ...options }: Omit<ReportOptions, "history"> & { readonly out?: string } = {},
): Promise<string> {
  const { run } = data;
  const earlier = (await listRuns(db)).filter((other) =>
    other.pipelineName === run.pipelineName && other.startedAt < run.startedAt && isWhole(other)
  );
  const previous = isWhole(run) ? earlier.at(-1) : undefined;
  const comparison = options.comparison ??
    (previous && compareRuns(await loadRun(db, previous.id), data));
  const history = await historyOf(db, [...earlier, run].slice(-TREND_RUNS));
  return writeReport(data, out ?? join("reports", run.id), { ...options, comparison, history });
}

function isWhole({ finishedAt, shard }: RunRecord): boolean {
  return finishedAt !== null && shard === null;
}

async function historyOf(db: string, runs: readonly RunRecord[]): Promise<Trends> {
  return {
    runs: runs.map(({ id, label, startedAt }) => ({ id, label, startedAt })),
    points: runs.length > 1 ? await loadHistory(db, { runIds: runs.map(({ id }) => id) }) : [],
  };
}
