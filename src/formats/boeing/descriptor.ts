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

/** No line is wider; this bounds the work that a repeat count can ask for. */
const MAX_WIDTH = 4096;

/** The numbers in a line under a format such as `(1P,5D16.9)`; nothing if it is not understood. */
export function parseDescriptor(text: string): Column[] | undefined {
  const items = expandGroups(text.replace(/\s/g, "").toUpperCase());
  const columns: Column[] = [];
  let start = 0, scale = 0;
  for (const item of items?.replace(/[PX]/g, "$&,").split(",").filter(Boolean) ?? []) {
    const [, repeat, width, decimals] =
      /^(\d*)(?:E[SN]?|[DFGI])([1-9]\d*)(?:\.(\d+)(?:E\d)?)?$/.exec(item) ?? [];
    if (/^[-+]?\d+P$/.test(item)) scale = parseInt(item);
    else if (/^\d*X$/.test(item)) start += parseInt(item) || 1;
    else if (!width || start + Number(repeat || 1) * Number(width) > MAX_WIDTH) return undefined;
    for (let k = 0; width && k < Number(repeat || 1); k++) {
      columns.push({ start, end: start += Number(width), decimals: Number(decimals ?? 0), scale });
    }
  }
  return columns.length > 0 ? columns : undefined;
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
