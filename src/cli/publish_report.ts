import { join } from "node:path";
import { writeReport } from "../report/mod.ts";
import type { RunData } from "../sweep/records.ts";

/** Writes the report of a run stored in `db`, and returns the path of its page. */
export function publishReport(
  _db: string,
  data: RunData,
  options: { readonly out?: string; readonly comparison?: unknown } = {},
): Promise<string> {
  return writeReport(data, options.out ?? join("reports", data.run.id));
}
