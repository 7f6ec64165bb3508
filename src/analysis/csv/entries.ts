/** What the readers of long and wide tables share. */
import { InputError } from "../../base/errors.ts";
import { suggest } from "../../base/suggest.ts";
import type { CsvRow } from "../../formats/csv.ts";
import type { Outcome } from "../outcome.ts";
import type { DecimalMark } from "./numbers.ts";
import { plain } from "./sheet.ts";

/** How to read a table of results. Whatever is left out is found from the table. */
export interface ReadResultsOptions {
  /** The heading of the cost; in a wide table, only a name for it. */
  readonly metric?: string;
  readonly matrixColumn?: string;
  readonly configColumn?: string;
  readonly statusColumn?: string;
  /** The statuses that mean success. */
  readonly success?: readonly string[];
  readonly decimal?: DecimalMark;
  /** Also read the column `fill`, which must then exist. */
  readonly withFill?: boolean;
}

/** One trial, as a table gives it. */
export interface Entry {
  readonly line: number;
  readonly matrix: string;
  readonly config: string;
  outcome: Outcome;
  cost: number | null;
  fill?: number;
}

/** The trials of a table, the name of their cost, and what the user should know of the reading. */
export interface Reading {
  readonly entries: readonly Entry[];
  readonly metric: string;
  readonly warnings: readonly string[];
}

/** The usual headings of each column, the likeliest first. */
export const HEADINGS = {
  matrix: ["matrix", "matrixname", "problem", "instance", "name"],
  config: ["config", "configuration", "solver", "method", "algorithm", "preconditioner"],
  status: ["status", "outcome", "converged", "solved", "success", "result", "exitflag", "flag"],
  metric: ["totalseconds", "totaltime", "time", "seconds", "times", "runtime", "cputime", "cost"],
} as const;

/** The position of the first of `names` among a header's cells, or -1. */
export function findHeading({ cells }: CsvRow, names: readonly string[]): number {
  for (const name of names) {
    const exact = cells.indexOf(name);
    const j = exact >= 0 ? exact : cells.findIndex((cell) => cell && plain(cell) === plain(name));
    if (j >= 0) return j;
  }
  return -1;
}

/** The position of the column that the user named, or else of a usual one, or else -1. */
export function columnOf(
  header: CsvRow,
  file: string,
  named: string | undefined,
  usual: readonly string[] = [],
): number {
  const j = findHeading(header, named === undefined ? usual : [named]);
  const place = { file, line: header.line };
  if (j < 0 && named !== undefined) {
    const hint = suggest(named, header.cells.filter(Boolean));
    throw new InputError(`has no column "${named}"${hint}`, place);
  }
  if (j >= 0 && header.cells.lastIndexOf(header.cells[j]) !== j) {
    throw new InputError(`has two columns named "${header.cells[j]}"`, place);
  }
  return j;
}

/** The first few of `items`, and how many more there are. */
export function firstFew(items: readonly (string | number)[]): string {
  return items.slice(0, 5).join(", ") + (items.length > 5 ? ` and ${items.length - 5} more` : "");
}

/** Whether a row's name shows it to be a spreadsheet's total or average, and not a matrix. */
export function isTotal(name: string): boolean {
  return /^((grand)?totals?|sum|(geo|geometric)?mean|average|avg|median)$/.test(plain(name));
}
