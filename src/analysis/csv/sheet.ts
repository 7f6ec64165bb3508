/** Finds the cells in CSV text, whichever way a spreadsheet separated them. */
import { InputError } from "../../base/errors.ts";
import { type CsvRow, parseCsv } from "../../formats/csv.ts";

/** The rows of a file that have anything in them. */
export interface Sheet {
  readonly file: string;
  readonly delimiter: string;
  readonly rows: readonly CsvRow[];
}

// The comma is last because it loses ties: it may be the decimal mark.
const DELIMITERS = ["\t", ";", "|", ","];

/** Splits `text` at the delimiter that it declares, or else at the one that gives even rows. */
export function readSheet(text: string, file: string): Sheet {
  if (text.startsWith("PK\x03\x04") || text.includes("\0")) {
    throw new InputError("is not text; save a spreadsheet as CSV first", { file });
  }
  const [declaration = "", declared] = /^"?sep=(.)"?(?=\n)/i.exec(text) ?? [];
  const body = text.slice(declaration.length);
  let best: Sheet | undefined, bestScore = 0, fault: InputError | undefined;
  for (const delimiter of declared ? [declared] : DELIMITERS.filter((d) => body.includes(d))) {
    try {
      const rows = filledRows(parseCsv(body, file, delimiter)), score = commonestWidth(rows).rows;
      if (score > bestScore) [best, bestScore] = [{ file, delimiter, rows }, score];
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      fault = error;
    }
  }
  if (best && (!fault || bestScore > best.rows.length / 2)) return best;
  throw fault ?? new InputError(
    body.trim() ? "has no columns separated by commas, semicolons or tabs" : "is empty",
    { file },
  );
}

/** The number of cells, above one, that most rows have, and how many rows have it. */
export function commonestWidth(rows: readonly CsvRow[]): { cells: number; rows: number } {
  const widths = Map.groupBy(rows, ({ cells }) => cells.length);
  widths.delete(1);
  return [...widths].map(([cells, group]) => ({ cells, rows: group.length }))
    .sort((a, b) => b.rows - a.rows || b.cells - a.cells)[0] ?? { cells: 0, rows: 0 };
}

function filledRows(rows: readonly CsvRow[]): CsvRow[] {
  return rows.map(({ line, cells }) => ({ line, cells: cells.map(cleaned) }))
    .filter(({ cells }) => cells.some((cell) => cell !== ""));
}

/** A cell with plain spaces, narrow letters, and no apostrophe to guard it from being a formula. */
function cleaned(cell: string): string {
  return cell.replace(/[\p{Zs}\uff01-\uff5e]/gu, (character) => character.normalize("NFKC"))
    .normalize().trim().replace(/^'(?=[=+\-@])/, "");
}

/** A heading or a word without its case, spacing and punctuation. */
export function plain(text: string): string {
  return text.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, "");
}

/** The rows under a header, without repeats of it. One with cells beyond the header's is refused. */
export function rowsUnder({ rows, file, delimiter }: Sheet, header: CsvRow): CsvRow[] {
  const width = header.cells.findLastIndex((cell) => cell !== "") + 1;
  const isHeader = ({ cells }: CsvRow) => header.cells.every((cell, j) => cell === cells[j]);
  const isComment = ({ cells }: CsvRow) => /^(#|```)/.test(cells[0]) && !cells.slice(1).join("");
  const body = rows.filter((row) => row.line > header.line && !isHeader(row) && !isComment(row));
  const long = body.find(({ cells }) => cells.slice(width).some((cell) => cell !== ""));
  if (long) {
    const hint = delimiter === "," ? "; put quotes round a name or number that has a comma" : "";
    throw new InputError(
      `has more cells than the ${width} headings on line ${header.line}${hint}`,
      { file, line: long.line },
    );
  }
  if (body.length === 0) throw new InputError("has no rows under its header", { file });
  return body;
}
