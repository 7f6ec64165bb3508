/** The Fortran formats in which Harwell-Boeing files lay out their numbers. */

/** The columns of one number in a line, counted from 0, and how Fortran would scale it. */
export interface Column {
  readonly start: number;
  readonly end: number;
  /** The digits taken as a fraction when the number has no point. */
  readonly decimals: number;
  /** The power of ten that divides the number when it has no exponent. */
  readonly scale: number;
}

/** The numbers in the first line of a section, and in each later one. */
export interface Layout {
  readonly first: readonly Column[];
  readonly later: readonly Column[];
}

/** No line is wider; this bounds the work that a format can ask for. */
const MAX_WIDTH = 4096;

/** The layout under a format such as `(1P,5D16.9)`; nothing if it is not understood. */
export function parseDescriptor(text: string): Layout | undefined {
  if (text.length > MAX_WIDTH) return undefined;
  const items = text.replace(/\s/g, "").toUpperCase().slice(1, -1);
  // Fortran starts each later line at the last group, if there is one, and keeps the scale factor.
  const lastGroup = splitDescriptors(items).at(-1);
  const before = lastGroup ? items.slice(0, items.lastIndexOf(lastGroup)).replace(/\d+$/, "") : "";
  const first = parseLine(items, 0),
    later = first && parseLine(items.slice(before.length), first.scale);
  return later && { first: first.columns, later: later.columns };
}

/** The columns of one line, and the scale factor that holds after it. */
function parseLine(items: string, scale: number) {
  const columns: Column[] = [];
  let start = 0;
  for (
    const item of expandGroups(items)?.replace(/[PX]/g, "$&,").split(",").filter(Boolean) ?? []
  ) {
    const [, repeat, letter, width, digits] =
      /^(\d*)(E[SN]?|[DFGI])([1-9]\d*)(?:\.(\d+)(?:E\d)?)?$/.exec(item) ?? [];
    if (/^[-+]?\d+P$/.test(item)) scale = parseInt(item);
    else if (/^\d*X$/.test(item)) start += parseInt(item) || 1;
    else if (!width || start + Number(repeat || 1) * Number(width) > MAX_WIDTH) return undefined;
    // An integer is never scaled: the 3 of I8.3 only asks for leading zeros.
    const scaling = letter === "I"
      ? { decimals: 0, scale: 0 }
      : { decimals: Number(digits ?? 0), scale };
    for (let k = 0; width && k < Number(repeat || 1); k++) {
      columns.push({ start, end: start += Number(width), ...scaling });
    }
  }
  return columns.length > 0 ? { columns, scale } : undefined;
}

/** `(2(A,B))` as `A,B,A,B`. */
function expandGroups(text: string): string | undefined {
  for (let group; (group = /(\d*)\(([^()]*)\)/.exec(text));) {
    const [whole, repeat, inner] = group;
    if (text.length + Number(repeat) * (inner.length + 1) > MAX_WIDTH) return undefined;
    text = text.replace(whole, () => `,${`${inner},`.repeat(Number(repeat || 1))}`);
  }
  return text;
}

/** The outermost parenthesized groups of a line. */
export function splitDescriptors(line: string): string[] {
  const groups: string[] = [];
  for (let k = 0, depth = 0, start = 0; k < line.length; k++) {
    if (line[k] === "(" && depth++ === 0) start = k;
    if (line[k] === ")" && --depth === 0) groups.push(line.slice(start, k + 1));
  }
  return groups;
}
