/** Diagonal compensation: Li, Saad and Chow, "Crout versions of ILU" (2002), section 4. */
import type { PackedVector } from "./packed_vector.ts";

/** What each pivot must gain for L·U to have the row sums, or the column sums, of A. */
export class Compensation {
  /** For each row (or column), the sum of the entries that it has lost so far. */
  readonly #lost: Float64Array;

  /** `row` and `column` hold each step's part of U, and of L before the pivot divides it. */
  constructor(
    n: number,
    readonly sums: "none" | "row" | "column",
    readonly row: PackedVector,
    readonly column: PackedVector,
  ) {
    this.#lost = new Float64Array(n);
  }

  /** The gain of pivot k. To be called once a step, after the dropping. */
  next(k: number): number {
    if (this.sums === "none") return 0;
    const along = this.sums === "row" ? this.row : this.column;
    const across = this.sums === "row" ? this.column : this.row;
    const lost = this.#lost;
    for (let p = along.count; p < along.undropped; p++) lost[k] += along.values[p];
    for (let p = across.count; p < across.undropped; p++) lost[across.index[p]] += across.values[p];
    return lost[k];
  }
}
