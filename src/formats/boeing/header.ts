/**
 * The header of a Harwell-Boeing (Duff, Grimes and Lewis 1992) or Rutherford-Boeing (1997) file:
 * a title, line counts, type and sizes, formats and, with right-hand sides, their type and sizes.
 */
import { quote } from "../fields.ts";
import type { Lines } from "../lines.ts";
import { checkHeader, type Field, type Header, type Storage } from "../stored.ts";
import { type Layout, parseDescriptor, splitDescriptors } from "./descriptor.ts";

/** A header, and how the sections after it are laid out. */
export interface BoeingHeader extends Header {
  readonly pointerLayout: Layout;
  readonly indexLayout: Layout;
  readonly valueLayout: Layout;
  readonly rhs?: RhsHeader;
}

/** The right-hand sides: full, or with `entries` in the sparse form of the matrix. */
export interface RhsHeader {
  readonly isSparse: boolean;
  readonly count: number;
  readonly entries: number;
  /** Whether starting guesses or solutions follow them. */
  readonly hasMore: boolean;
  readonly layout: Layout;
}

const FIELDS: Readonly<Record<string, Field>> = {
  r: "real",
  c: "complex",
  i: "integer",
  p: "pattern",
  q: "pattern",
};

const STORAGES: Readonly<Record<string, Storage>> = {
  u: "general",
  r: "general",
  s: "symmetric",
  z: "skew-symmetric",
  h: "hermitian",
};

const SUPPLEMENTS: Readonly<Record<string, string>> = {
  rhs: "right-hand sides",
  sln: "solutions",
  est: "estimates of solutions",
  ord: "orderings",
  evl: "eigenvalues",
  svl: "singular values",
  evc: "eigenvectors",
  svc: "singular vectors",
  sbv: "Schur basis vectors",
  sbm: "a Schur basis matrix",
  sbp: "Schur basis parameters",
  ipt: "a partition",
  icv: "a covering",
  lvl: "Laplacian vectors",
  geo: "geometric data",
  avl: "auxiliary values",
};

const COUNTS = /^\s*\d+(\s+\d+){2,4}\s*$/;
const TYPE = /^\s*([rcipq])([suhzr])([ae])\s+(\d+)\s+(\d+)\s+(\d+)(\s+\d+)?\s*$/i;

/** Whether a file's first lines, without the blank ones, are such a header. */
export function isBoeing(first: readonly string[]): boolean {
  const hasType = (k: number) =>
    COUNTS.test(first[k - 1] ?? "") && /^\s*[a-z]{3}\s+\d/i.test(first[k]);
  return hasType(1) || hasType(2);
}

/** What a Rutherford-Boeing file of supplementary data holds, by its first lines. */
export function supplementKind(first: readonly string[]): string | undefined {
  const [, code] = /^\s*([a-z]{3}).*\d\s*$/i.exec(first[1] ?? "") ?? [];
  return code && /^\s*\(/.test(first[2] ?? "") ? SUPPLEMENTS[code.toLowerCase()] : undefined;
}

/** Reads the header of a file for which {@linkcode isBoeing} holds. */
export async function readBoeingHeader(lines: Lines): Promise<BoeingHeader> {
  const next = async () => {
    const line = await lines.next();
    if (line === undefined) throw lines.fault("the file ends within its header");
    return line;
  };
  // The title may be blank, and then the counts come first.
  let counts = await next(), type = await next();
  if (COUNTS.test(type)) [counts, type] = [type, await next()];
  const rhsLines = counts.trim().split(/\s+/).at(4);
  const format = rhsLines === undefined ? "rutherford-boeing" : "harwell-boeing";
  const header = { format, ...parseType(type, lines) } as const;
  checkHeader(header, lines);
  const descriptors = splitDescriptors(await next());
  const layoutOf = (k: number, what: string) => {
    const layout = parseDescriptor(descriptors[k] ?? "");
    if (layout) return layout;
    throw lines.fault(
      descriptors[k]
        ? `cannot read ${quote(descriptors[k])}, the Fortran format of the ${what}`
        : `the Fortran format of the ${what} is missing`,
    );
  };
  const matrix = {
    ...header,
    pointerLayout: layoutOf(0, "column pointers"),
    indexLayout: layoutOf(1, "row indices"),
    valueLayout: header.field === "pattern" ? { first: [], later: [] } : layoutOf(2, "values"),
  };
  if (!Number(rhsLines)) return matrix;
  const layout = layoutOf(Math.max(2, descriptors.length - 1), "right-hand sides");
  return { ...matrix, rhs: { layout, ...parseRhsType(await next(), lines) } };
}

function parseType(line: string, lines: Lines): Omit<Header, "format"> {
  const [, field, storage, form, rows, cols, entries] = TYPE.exec(line.toLowerCase()) ?? [];
  if (!field) {
    throw lines.fault(`expected a type such as RUA and three sizes, not ${quote(line.trim())}`);
  }
  if (form === "e") {
    throw lines.fault(
      `this is an elemental matrix (type ${(field + storage + form).toUpperCase()}), a list of ` +
        "unassembled finite elements; only assembled matrices are read",
    );
  }
  const sizes = { rows: Number(rows), cols: Number(cols), entries: Number(entries) };
  return { field: FIELDS[field], storage: STORAGES[storage], ...sizes };
}

function parseRhsType(line: string, lines: Lines): Omit<RhsHeader, "layout"> {
  const [, form, more, count, entries] =
    /^\s*([fm])([a-z ]{2})\s*(\d{1,9})(?:\s+(\d{1,9}))?$/i.exec(line) ?? [];
  if (!form) {
    throw lines.fault(`expected the right-hand sides' type and count, not ${quote(line.trim())}`);
  }
  return {
    isSparse: /m/i.test(form),
    count: Number(count),
    entries: Number(entries ?? 0),
    hasMore: /[gx]/i.test(more),
  };
}
