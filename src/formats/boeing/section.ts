/** A run of numbers in a Fortran format, which starts on a line of its own. */
import { quote, whyNoValue } from "../fields.ts";
import type { Lines } from "../lines.ts";
import type { Column, Layout } from "./descriptor.ts";

/** What a section holds. */
export interface Section {
  /** In the plural, for messages. */
  readonly what: string;
  readonly count: number;
  readonly layout: Layout;
  readonly isInteger?: boolean;
}

/** A section, with the columns of its current line. */
type Placed = Section & { readonly columns: readonly Column[] };

/** On a punched card, unused columns past this one may hold a sequence number, or leftovers. */
const CARD_WIDTH = 72;

const INTEGER = /^ *[-+]?\d+$/;
const REAL = /^ *([-+]?(?:\d+(?:\.\d*)?|\.\d+))(?:[edq]([-+ ]?\d+)|([-+]\d+))? *$/i;

/** Calls `store` with each number and its position, while its line is the one taken last. */
export async function readSection(
  lines: Lines,
  section: Section,
  store: (value: number, k: number) => void,
): Promise<void> {
  const { what, count, layout } = section;
  const first = { ...section, columns: layout.first },
    later = { ...section, columns: layout.later };
  for (let k = 0; k < count;) {
    if (lines.at === lines.bytes.length && !await lines.fill()) {
      throw lines.fault(`the header promises ${count} ${what}, but the file has ${k}`);
    }
    const line = lines.take();
    if (line === "") continue;
    const placed = k === 0 ? first : later, wanted = Math.min(placed.columns.length, count - k);
    const values = readSeparated(line, wanted, placed, lines) ??
      readFixed(line, k, placed, lines);
    for (const value of values) store(value, k++);
  }
}

/** Numbers with blanks between them need no columns, which some writers get wrong. */
function readSeparated(line: string, wanted: number, section: Placed, lines: Lines) {
  const words = line.trim().split(/\s+/);
  const shape = section.isInteger ? INTEGER : REAL;
  if (words.length !== wanted || !words.every((word) => shape.test(word))) return undefined;
  const values = words.map((word, j) =>
    section.isInteger ? Number(word) : parseReal(word, section.columns[j], lines)
  );
  return values.every(Number.isFinite) ? values : undefined;
}

function readFixed(line: string, done: number, section: Placed, lines: Lines): number[] {
  const { what, count, columns } = section, text = expandTabs(line);
  const used = columns.slice(0, count - done);
  const values = used.map((column, j) => {
    const field = text.slice(column.start, column.end), word = field.trim();
    if (word === "") {
      throw lines.fault(`the header promises ${count} ${what}, but they stop after ${done + j}`);
    }
    // The padding shows up a line that has slipped to the left, or was cut.
    const value = section.isInteger
      ? parseInteger(field.padEnd(column.end - column.start))
      : parseReal(field, column, lines);
    if (Number.isFinite(value)) return value;
    const reason = section.isInteger
      ? `${quote(field)} is not a whole number that ends its field`
      : whyNoValue(word, value);
    throw lines.fault(`${reason} (${what}, columns ${column.start + 1} to ${column.end})`);
  });
  const end = used[used.length - 1].end, isCard = text.length <= 80;
  const rest = text.slice(end, isCard ? Math.max(CARD_WIDTH, end + 1) : undefined).trim();
  if (rest === "") return values;
  throw lines.fault(
    done + used.length === count
      ? `the header promises ${count} ${what}, but ${quote(rest)} follows the last of them`
      : `${quote(rest)} lies beyond the columns that the format of the ${what} gives`,
  );
}

function parseInteger(text: string): number {
  return INTEGER.test(text) ? Number(text) : NaN;
}

/** The number as Fortran reads it; NaN if the text is none. */
function parseReal(text: string, { decimals, scale }: Column, lines: Lines): number {
  const [, digits, lettered, bare] = REAL.exec(text) ?? [];
  if (digits === undefined) return NaN;
  const written = lettered ?? bare;
  const shift = (written === undefined ? scale : 0) + (digits.includes(".") ? 0 : decimals);
  const value = Number(`${digits}e${Number(written ?? 0) - shift}`);
  if (shift !== 0 && value !== 0) {
    lines.warnOnce("a value lacks its point or its exponent, so its Fortran format scales it");
  }
  return value;
}

function expandTabs(line: string): string {
  return line.split("\t").reduce((text, next) => text.padEnd((text.length | 7) + 1) + next);
}
