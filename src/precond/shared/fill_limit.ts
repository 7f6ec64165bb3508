import { countNonzeros, type Csr } from "../../sparse/mod.ts";

/**
 * The most entries off the diagonal that a row or column of one factor may keep: `lfil`, or, if
 * `fill` is above 0, ⌊fill · nnz/2n⌋, so that the two factors hold at most fill · nnz of them.
 */
export function entryLimit(a: Csr, options: { fill: number; lfil?: number }): number {
  const { fill, lfil = 0 } = options;
  return Math.min(a.rows, fill > 0 ? Math.floor(fill * countNonzeros(a) / (2 * a.rows)) : lfil);
}
