/** A table with one row for each trial. */
import { InputError } from "../../base/errors.ts";
import type { CsvRow } from "../../formats/csv.ts";
import type { Outcome } from "../outcome.ts";
import {
  columnOf,
  type Entry,
  firstFew,
  HEADINGS,
  isTotal,
  type Reading,
  type ReadResultsOptions,
} from "./entries.ts";
import { readCosts } from "./numbers.ts";
import { rowsUnder, type Sheet } from "./sheet.ts";
import { outcomeInPlaceOfCost, outcomeOfWord } from "./words.ts";

/** Reads the rows under `header`, which has a column of configurations. */
export function readLong(sheet: Sheet, header: CsvRow, options: ReadResultsOptions): Reading {
  const { file } = sheet, warnings: string[] = [], columns = findColumns(header, file, options);
  const rows = rowsUnder(sheet, header).filter(({ line, cells }) => {
    const [matrix, config] = [cells[columns.matrix], cells[columns.config]];
    if (matrix && config) return true;
    if (cells.filter(Boolean).length > 1 && !isTotal(cells.find(Boolean)!)) {
      throw new InputError(`names no ${matrix ? "configuration" : "matrix"}`, { file, line });
    }
    warnings.push(`line ${line} is not a trial, and is skipped`);
    return false;
  });
  const column = (j: number) => rows.map(({ cells }) => cells[j] ?? "");
  const costs = column(columns.metric);
  const outcomes = columns.status < 0
    ? costs.map((cost) => outcomeInPlaceOfCost(cost) ?? "converged")
    : readStatuses(column(columns.status), file, options.success, warnings);
  const entries = rows.map(({ line, cells }, k): Entry => ({
    line,
    matrix: cells[columns.matrix],
    config: cells[columns.config],
    outcome: outcomes[k],
    cost: null,
  }));
  for (const [field, j] of [["cost", columns.metric], ["fill", columns.fill]] as const) {
    if (j < 0) continue;
    const cells = column(j).map((text, k) => ({
      text,
      line: rows[k].line,
      heading: header.cells[j],
      k,
    }))
      .filter(({ text, k }) => outcomes[k] === "converged" && !outcomeInPlaceOfCost(text));
    readCosts(cells, sheet, options.decimal).forEach((cost, i) =>
      entries[cells[i].k][field] = cost
    );
  }
  const metric = header.cells[columns.metric];
  failCostless(entries, metric, warnings);
  return { entries, metric, warnings };
}

function findColumns(header: CsvRow, file: string, options: ReadResultsOptions) {
  const place = { file, line: header.line };
  const matrix = columnOf(header, file, options.matrixColumn, HEADINGS.matrix);
  const config = columnOf(header, file, options.configColumn, HEADINGS.config);
  const status = columnOf(header, file, options.statusColumn, HEADINGS.status);
  const fill = columnOf(header, file, options.withFill ? "fill" : undefined);
  const others = header.cells.filter((cell, j) => cell && ![matrix, config, status].includes(j));
  const choices = others.length > 0 ? `: one of ${others.join(", ")}` : "";
  if (matrix < 0) throw new InputError(`name the matrices with --matrix-column${choices}`, place);
  if (status < 0 && options.success) {
    throw new InputError(`--success needs --status-column${choices}`, place);
  }
  const metric = columnOf(
    header,
    file,
    options.metric,
    others.length === 1 ? others : HEADINGS.metric,
  );
  if (metric < 0) {
    throw new InputError(
      choices ? `name the cost with --metric${choices}` : "has no column of costs",
      place,
    );
  }
  return { matrix, config, status, metric, fill };
}

function readStatuses(
  words: readonly string[],
  file: string,
  success: readonly string[] | undefined,
  warnings: string[],
): Outcome[] {
  const successes = success?.map((word) => word.trim().toLowerCase());
  const meaning = new Map([...new Set(words)].map((word): [string, Outcome | undefined] => {
    const known = outcomeOfWord(word);
    if (!successes) return [word, known];
    if (successes.includes(word.toLowerCase())) return [word, "converged"];
    return [word, known && known !== "converged" ? known : "failed"];
  }));
  const unknown = [...meaning.keys()].filter((word) => !meaning.get(word));
  const quoted = (list: readonly string[]) => firstFew(list.map((word) => `"${word}"`));
  if (![...meaning.values()].includes("converged") && (successes || unknown.length > 0)) {
    const found = quoted([...meaning.keys()]);
    throw new InputError(`say with --success which status means success: ${found}`, { file });
  }
  if (unknown.length > 0) {
    warnings.push(`counted as failure: status ${quoted(unknown)}; --success names the successes`);
  }
  return words.map((word) => meaning.get(word) ?? "failed");
}

/** A success without a cost is a failure, unless its configuration never records that cost. */
function failCostless(entries: readonly Entry[], metric: string, warnings: string[]): void {
  const measured = new Set(entries.filter(({ cost }) => cost !== null).map(({ config }) => config));
  const costless = entries.filter(({ outcome, cost, config }) =>
    outcome === "converged" && cost === null && measured.has(config)
  );
  for (const entry of costless) entry.outcome = "failed";
  if (costless.length === 0) return;
  const lines = firstFew(costless.map(({ line }) => line));
  warnings.push(`counted as failure: a success with no "${metric}", on line ${lines}`);
}
