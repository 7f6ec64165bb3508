/** A table with a row for each matrix and a column of costs for each configuration. */
import { InputError } from "../../base/errors.ts";
import type { CsvRow } from "../../formats/csv.ts";
import {
  columnOf,
  type Entry,
  findHeading,
  HEADINGS,
  isTotal,
  type Reading,
  type ReadResultsOptions,
} from "./entries.ts";
import { type CostCell, readCosts } from "./numbers.ts";
import { commonestWidth, plain, rowsUnder, type Sheet } from "./sheet.ts";
import { outcomeInPlaceOfCost } from "./words.ts";

const PROPERTIES = ["n", "rows", "cols", "size", "nnz", "nonzeros", "entries"];

/** Reads a sheet that has no column of configurations. */
export function readWide(sheet: Sheet, options: ReadResultsOptions): Reading {
  const { file } = sheet, header = findHeader(sheet, options), warnings: string[] = [];
  refuseLongTable(header, file, options);
  const body = rowsUnder(sheet, header);
  const named = columnOf(header, file, options.matrixColumn, HEADINGS.matrix);
  const nameAt = named >= 0 ? named : firstFilledColumn([header, ...body]);
  const columns = configColumns({ ...sheet, rows: body }, header, nameAt, warnings);
  const entries: Entry[] = [], costs: (CostCell & { entry: Entry })[] = [];
  for (const { line, cells } of body) {
    const matrix = cells[nameAt];
    if (!matrix) throw new InputError("names no matrix", { file, line });
    if (isTotal(matrix)) {
      warnings.push(`line ${line}, "${matrix}", is not a matrix, and is skipped`);
      continue;
    }
    if (columns.every((j) => !cells[j])) {
      warnings.push(`line ${line} has no costs: "${matrix}" counts as a matrix that nobody solved`);
    } else if (cells.length <= columns.at(-1)!) {
      warnings.push(`line ${line} is short: its missing cells count as failures`);
    }
    for (const j of columns) {
      const text = cells[j] ?? "", config = header.cells[j];
      const outcome = outcomeInPlaceOfCost(text) ?? "converged";
      const entry: Entry = { line, matrix, config, outcome, cost: null };
      entries.push(entry);
      if (outcome === "converged") costs.push({ text, line, heading: config, entry });
    }
  }
  readCosts(costs, sheet, options.decimal).forEach((cost, k) => costs[k].entry.cost = cost);
  return { entries, metric: options.metric ?? "cost", warnings };
}

/** The first row that names the column of matrices, or else the first that is full: not a title. */
function findHeader({ rows, file }: Sheet, { matrixColumn }: ReadResultsOptions): CsvRow {
  const filled = ({ cells }: CsvRow) => cells.filter(Boolean).length;
  const names = matrixColumn === undefined ? HEADINGS.matrix : [matrixColumn];
  const width = commonestWidth(rows).cells, first = firstFilledColumn(rows);
  const used = [...Array(width).keys()].filter((j) =>
    j > first && rows.some((row) => row.cells[j])
  );
  const full = rows.find(({ cells }) => used.every((j) => cells[j])) ?? rows[0];
  const named = rows.find((row) =>
    row.line <= full.line && filled(row) > 1 && findHeading(row, names) >= 0
  );
  if (named) return named;
  const isCost = (cell: string) => /^[-+.,\de]+$/i.test(cell) && /\d/.test(cell);
  if (full.cells[first] && used.every((j) => isCost(full.cells[j] ?? ""))) {
    throw new InputError(
      'expected a header here, such as "matrix" and then the name of each configuration',
      { file, line: full.line },
    );
  }
  return full;
}

function firstFilledColumn(rows: readonly CsvRow[]): number {
  return rows.reduce((first, { cells }) => Math.min(first, cells.findIndex(Boolean)), Infinity);
}

function refuseLongTable(header: CsvRow, file: string, options: ReadResultsOptions): void {
  const { configColumn, statusColumn, success, withFill } = options;
  columnOf(header, file, configColumn);
  if (statusColumn || success || withFill || findHeading(header, ["status"]) >= 0) {
    throw new InputError(
      "statuses and fill need a row for each trial; name its configuration with --config-column",
      { file, line: header.line },
    );
  }
}

function configColumns(body: Sheet, header: CsvRow, nameAt: number, warnings: string[]): number[] {
  const place = { file: body.file, line: header.line };
  const columns = [...header.cells.keys()].filter((j) => {
    const heading = header.cells[j];
    if (j === nameAt) return false;
    if (PROPERTIES.includes(plain(heading)) || isRemarks(body.rows.map(({ cells }) => cells[j]))) {
      warnings.push(`column "${heading}" holds no costs, and is skipped`);
      return false;
    }
    // Before the names, a column without a heading is the row index that R and pandas write.
    if (!heading && j > nameAt && body.rows.some(({ cells }) => cells[j])) {
      throw new InputError(`column ${j + 1} has no heading`, place);
    }
    return heading !== "" && columnOf(header, body.file, heading) === j;
  });
  if (columns.length === 0) throw new InputError("has no column of costs", place);
  return columns;
}

/** Whether a column has no number, and has words that are not marks of failure. */
function isRemarks(cells: readonly (string | undefined)[]): boolean {
  return cells.every((cell = "") => !/^[-+.,]?\d/.test(cell)) &&
    cells.some((cell = "") => !outcomeInPlaceOfCost(cell));
}
