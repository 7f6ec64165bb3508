/** Tables and curves for scripts, not rounded for display. */
import { countAt, type Profile } from "../../analysis/profile.ts";
import type { Results } from "../../analysis/results.ts";
import { formatCsv } from "../../formats/csv.ts";
import type { Table } from "./table.ts";

/** A table, without its caption. */
export function tableCsv({ header, rows }: Table): string {
  return formatCsv([header, ...rows]);
}

/**
 * `config,ratio,fraction` (`budget` for a data profile): each curve at its left edge, at each of
 * its steps, and at the right edge, which is the last step of any curve.
 */
export function profileCsv({ kind, curves, matrices }: Profile): string {
  const left = kind === "data" ? 0 : 1;
  const right = Math.max(left, ...curves.map(({ steps }) => steps.at(-1)?.at ?? left));
  const rows = curves.flatMap((curve) => {
    const counts = new Map([
      [left, 0],
      ...curve.steps.map(({ at, count }) => [at, count] as const),
    ]);
    return [...counts.set(right, countAt(curve, right))]
      .map(([at, count]) => [curve.config.name, at, count / (matrices || 1)]);
  });
  return formatCsv([["config", kind === "data" ? "budget" : "ratio", "fraction"], ...rows]);
}

/** A row for each trial, which `profile` reads back. */
export function trialsCsv({ matrices, configs }: Results): string {
  const columns = Object.keys(configs[0]?.values ?? {});
  const rows = matrices.flatMap((matrix, m) =>
    configs.map(({ name, outcomes, values }) => [
      matrix,
      name,
      outcomes[m],
      ...columns.map((column) => values[column][m]),
    ])
  );
  return formatCsv([["matrix", "config", "status", ...columns], ...rows]);
}
