import { copy } from "./vector.ts";
import type { ResidentCsr, Vector, Workspace } from "./workspace.ts";

/** A sparse triangular matrix T, stored by rows. */
export interface Triangle {
  readonly shape: "lower" | "upper";
  /** The entries off the diagonal. */
  readonly strict: ResidentCsr;
  /** The reciprocals of the diagonal; null for a unit diagonal. */
  readonly inverseDiagonal: Vector | null;
}

/** z = T⁻¹r. z may be r. */
export function solveTriangle(space: Workspace, t: Triangle, r: Vector, z: Vector): void {
  const { rows, rowStart, colIndex, values } = t.strict;
  const solve = t.shape === "lower" ? space.kernels.forwardByRows : space.kernels.backwardByRows;
  const d = t.inverseDiagonal?.byteOffset ?? 0;
  solve(
    rows,
    rowStart.byteOffset,
    colIndex.byteOffset,
    values.byteOffset,
    d,
    r.byteOffset,
    z.byteOffset,
  );
}

/** z = T⁻ᵀr. z may be r. */
export function solveTriangleTransposed(space: Workspace, t: Triangle, r: Vector, z: Vector): void {
  const { rows, rowStart, colIndex, values } = t.strict;
  const { forwardByColumns, backwardByColumns } = space.kernels;
  const solve = t.shape === "upper" ? forwardByColumns : backwardByColumns;
  const d = t.inverseDiagonal?.byteOffset ?? 0;
  if (z !== r) copy(space, r, z);
  solve(rows, rowStart.byteOffset, colIndex.byteOffset, values.byteOffset, d, z.byteOffset);
}
