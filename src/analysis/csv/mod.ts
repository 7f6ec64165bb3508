/** Reads anyone's results from CSV. */
import { InputError } from "../../base/errors.ts";
import { counted } from "../../base/units.ts";
import { type ConfigResults, familyOf, type Results } from "../results.ts";
import { type Entry, findHeading, firstFew, HEADINGS, type ReadResultsOptions } from "./entries.ts";
import { readLong } from "./long.ts";
import { readSheet, type Sheet } from "./sheet.ts";
import { readWide } from "./wide.ts";

export type { ReadResultsOptions };

const MAX_CONFIGS = 1000;
const MAX_CELLS = 5_000_000;

/**
 * The table in `text`, long (a row for each trial) or wide (a column for each configuration), the
 * name of its cost, and what the user should be told of how it was read.
 */
export function parseResults(
  text: string,
  file: string,
  options: ReadResultsOptions = {},
): { results: Results; column: string; warnings: string[] } {
  const sheet = readSheet(text, file), header = longHeader(sheet, options);
  const reading = header ? readLong(sheet, header, options) : readWide(sheet, options);
  const results = tabulate(reading.entries, reading.metric, file, !header);
  const absent = results.matrices.length * results.configs.length - reading.entries.length;
  const warnings = [
    ...reading.warnings,
    ...lookAlikes(results.matrices),
    ...lookAlikes(results.configs.map(({ name }) => name)),
    ...absent > 0 ? [`counted as not run: ${counted(absent, "trial")} with no row`] : [],
  ];
  return { results, column: reading.metric, warnings: warnings.map((w) => `${file}: ${w}`) };
}

/** The row that heads a column of configurations; a title may use the word too, but is narrower. */
function longHeader({ rows }: Sheet, { configColumn }: ReadResultsOptions) {
  const names = configColumn === undefined ? HEADINGS.config : [configColumn];
  return rows.slice(0, 100).find((row) =>
    row.cells.filter(Boolean).length >= 3 && findHeading(row, names) >= 0
  );
}

function tabulate(
  entries: readonly Entry[],
  column: string,
  file: string,
  isWide: boolean,
): Results {
  const matrices = [...new Set(entries.map(({ matrix }) => matrix))];
  const byConfig = Map.groupBy(entries, ({ config }) => config);
  if (entries.length === 0) throw new InputError("has no results", { file });
  if (byConfig.size > MAX_CONFIGS || byConfig.size * matrices.length > MAX_CELLS) {
    throw new InputError(
      `has ${byConfig.size} configurations and ${matrices.length} matrices; the limits are ` +
        `${MAX_CONFIGS} configurations and ${MAX_CELLS} pairs`,
      { file },
    );
  }
  const configs = [...byConfig].map(([name, own], index): ConfigResults => {
    const byMatrix = indexByMatrix(own, file, isWide),
      trials = matrices.map((m) => byMatrix.get(m));
    return {
      name,
      index,
      family: familyOf(name),
      outcomes: trials.map((trial) => trial?.outcome ?? "missing"),
      values: {
        fill: trials.map((trial) => trial?.fill ?? null),
        [column]: trials.map((trial) => trial?.cost ?? null),
      },
    };
  });
  return { matrices, configs };
}

function indexByMatrix(
  entries: readonly Entry[],
  file: string,
  isWide: boolean,
): Map<string, Entry> {
  const byMatrix = new Map<string, Entry>();
  for (const entry of entries) {
    const { matrix, config, line } = entry, earlier = byMatrix.get(matrix);
    if (earlier) {
      throw new InputError(
        `repeats "${config}" on "${matrix}" from line ${earlier.line}; keep one row for each` +
          (isWide ? ", or name the column of configurations with --config-column" : ""),
        { file, line },
      );
    }
    byMatrix.set(matrix, entry);
  }
  return byMatrix;
}

function lookAlikes(names: readonly string[]): string[] {
  const groups = [...Map.groupBy(names, (name) => name.toLowerCase()).values()]
    .filter((group) => group.length > 1).map((group) => `"${group.join('" and "')}"`);
  return groups.length > 0
    ? [`kept apart, though only their case differs: ${firstFew(groups)}`]
    : [];
}
