/** Which members of an archive are matrices in their own right, and which only go with one. */
import { posix } from "node:path";
import { matrixName } from "../names.ts";
import type { MatrixSize } from "../stored.ts";

/** A member that is, or is named as, a matrix file. It has no header if that cannot be read. */
export interface Candidate {
  readonly member: string;
  readonly header?: MatrixSize;
}

/** The member's path without its extensions. */
function stem(member: string): string {
  return posix.join(posix.dirname(member), matrixName(member));
}

/** For a member named as a SuiteSparse extra, `Name/Name_…`, the stem `Name/Name`. */
function ownerOfExtra(member: string): string | undefined {
  const folder = posix.dirname(member), owner = posix.join(folder, posix.basename(folder));
  return stem(member).startsWith(`${owner}_`) ? owner : undefined;
}

/** Whether `member` has the name of a right-hand side of `matrix`. */
export function namesRhs(member: string, matrix: string): boolean {
  const own = stem(member), owner = stem(matrix);
  if (["_b", "_rhs", "_rhs1"].some((suffix) => own === owner + suffix)) return true;
  return posix.dirname(own) === posix.dirname(owner) &&
    /^(a|matrix)$/i.test(posix.basename(owner)) && /^(b|rhs)$/i.test(posix.basename(own));
}

/** Outside SuiteSparse's layout, a square `pencil_b` is a second matrix. */
export function isRhs({ member, header }: Candidate, matrix: string): boolean {
  const isSquare = header !== undefined && header.rows === header.cols && header.rows > 1;
  return namesRhs(member, matrix) && (!isSquare || ownerOfExtra(member) === stem(matrix));
}

/** Whether it is a SuiteSparse extra, other than the right-hand side, of one of `others`. */
export function isAuxiliary({ member }: Candidate, others: readonly Candidate[]): boolean {
  const owner = ownerOfExtra(member);
  return owner !== undefined &&
    others.some((other) => stem(other.member) === owner && !namesRhs(member, other.member));
}

/** Whether it is a single row or column. */
export function isVector({ header }: Candidate): boolean {
  return header !== undefined && (header.rows === 1) !== (header.cols === 1);
}

/** Whether nothing that comes later in the archive could make it an extra of another matrix. */
export function standsAlone(candidate: Candidate): boolean {
  return !isVector(candidate) && ownerOfExtra(candidate.member) === undefined;
}

/** The matrices in their own right, by name. Vectors count only where there is nothing else. */
export function selectMatrices<T extends Candidate>(all: readonly T[]): T[] {
  const serves = (candidate: T) =>
    /(^|[_/])(b|rhs1?)$/i.test(stem(candidate.member)) &&
    all.some(({ member }) => isRhs(candidate, member));
  const own = all.filter((candidate) => !isAuxiliary(candidate, all) && !serves(candidate))
    .sort((a, b) => a.member < b.member ? -1 : 1);
  return own.every(isVector) ? own : own.filter((candidate) => !isVector(candidate));
}
