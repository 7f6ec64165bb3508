/** The bi-index structure of Li, Saad and Chow, "Crout versions of ILU" (2002), section 2.2. */
import { insertionSort } from "../../sparse/sort_rows.ts";
import { GrowingRows } from "./growing_rows.ts";
import type { SparseAccumulator } from "./sparse_accumulator.ts";

/** Longer rows are sorted by the engine, whose call costs more than sorting a short one. */
const INSERTION_SORT_LIMIT = 24;

/**
 * U by rows, or L by columns, without the diagonal, that can also be read across: at step k, the
 * rows with an entry in column k are i = head[k], next[i], … until −1, and that entry is at
 * first[i]. Step k reads those, calls `advance(k)`, and appends row k.
 */
export class CroutFactor extends GrowingRows {
  /** Where each row's entries in the columns not yet passed begin. */
  readonly first: Int32Array;
  readonly head: Int32Array;
  readonly next: Int32Array;
  #scratch: Float64Array | undefined;

  constructor(rows: number, cols: number, expectedEntries: number) {
    super(rows, cols, expectedEntries);
    this.first = new Int32Array(rows);
    this.head = new Int32Array(cols).fill(-1);
    this.next = new Int32Array(rows);
  }

  /** Makes row i, the next one, of entries in any order, all in columns not yet passed. */
  override append(i: number, index: Int32Array, values: Float64Array, count: number): void {
    super.append(i, index, values, count);
    const start = this.first[i] = this.rowStart[i];
    if (count <= INSERTION_SORT_LIMIT) insertionSort(this, start, start + count);
    else this.#sortLong(start, start + count);
    if (count > 0) this.#link(i, this.colIndex[start]);
  }

  /** Passes column k: each row with an entry there moves on to its next entry. */
  advance(k: number): void {
    const { first, next, rowStart, colIndex } = this;
    for (let i = this.head[k], following = 0; i >= 0; i = following) {
      following = next[i];
      if (++first[i] < rowStart[i + 1]) this.#link(i, colIndex[first[i]]);
    }
    this.head[k] = -1;
  }

  /**
   * w −= Σ across[i][k] · weights[i] · (what is left of row i of this factor), over the rows i of
   * `across` with an entry in column k. Without weights they are all 1.
   */
  subtractRows(w: SparseAccumulator, across: CroutFactor, k: number, weights?: Float64Array): void {
    const { first, rowStart } = this, { next, first: at, values } = across;
    for (let i = across.head[k]; i >= 0; i = next[i]) {
      const multiplier = weights ? values[at[i]] * weights[i] : values[at[i]];
      w.addScaled(-multiplier, this, first[i], rowStart[i + 1]);
    }
  }

  #link(i: number, column: number): void {
    this.next[i] = this.head[column];
    this.head[column] = i;
  }

  #sortLong(from: number, to: number): void {
    const { colIndex, values } = this, dense = this.#scratch ??= new Float64Array(this.cols);
    for (let p = from; p < to; p++) dense[colIndex[p]] = values[p];
    colIndex.subarray(from, to).sort();
    for (let p = from; p < to; p++) values[p] = dense[colIndex[p]];
  }
}
