/** Which members of an archive are matrices in their own right, and which only go with one. */
import { posix } from "node:path";
import { matrixName } from "../names.ts";
import type { MatrixSize } from "../stored.ts";

/** What a member's name says of it. A stem is a path without its extensions. */
export interface Candidate {
  readonly member: string;
  readonly stem: string;
  /** For a name like a SuiteSparse extra's, `Name/Name_…`, the stem `Name/Name`. */
  readonly extraOf?: string;
  /** The stems of the matrices whose right-hand side would have this name. */
  readonly rhsOf: readonly string[];
  /** Absent until it is read, or if it cannot be. */
  readonly header?: MatrixSize;
}

/** The roles that a member's name allows. */
export function candidate(member: string): Candidate {
  const folder = posix.dirname(member), name = matrixName(member);
  const inFolder = (name: string) => posix.join(folder, name), own = posix.basename(folder);
  const owners = /^(b|rhs)$/i.test(name)
    ? ["A", "a", "matrix"]
    : /^(.+)_(?:b|rhs1?)$/.exec(name)?.slice(1) ?? [];
  return {
    member,
    stem: inFolder(name),
    extraOf: name.startsWith(`${own}_`) ? inFolder(own) : undefined,
    rhsOf: owners.map(inFolder),
  };
}

/** Outside SuiteSparse's layout, a square `pencil_b` is a second matrix. */
export function isRhs({ rhsOf, extraOf, header }: Candidate, { stem }: Candidate): boolean {
  const isSquare = header !== undefined && header.rows === header.cols && header.rows > 1;
  return rhsOf.includes(stem) && (!isSquare || extraOf === stem);
}

/** Whether it is a SuiteSparse extra of the matrix, other than its right-hand side. */
export function isAuxiliary({ rhsOf, extraOf }: Candidate, { stem }: Candidate): boolean {
  return extraOf === stem && !rhsOf.includes(stem);
}

/** Whether it is a single row or column. */
export function isVector({ header }: Candidate): boolean {
  return header !== undefined && (header.rows === 1) !== (header.cols === 1);
}

/** The matrices in their own right, by name. Vectors count only where there is nothing else. */
export function selectMatrices<T extends Candidate>(all: readonly T[]): T[] {
  const own = all.filter((one) =>
    !all.some((other) => isAuxiliary(one, other) || isRhs(one, other))
  )
    .sort((a, b) => a.member < b.member ? -1 : 1);
  return own.every(isVector) ? own : own.filter((one) => !isVector(one));
}
