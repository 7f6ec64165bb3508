import type { Csr } from "../../sparse/mod.ts";

/** A factor built row after row. Growing replaces its arrays, so hoist them anew for each row. */
export class GrowingRows implements Csr {
  readonly rowStart: Int32Array;
  colIndex: Int32Array;
  values: Float64Array;

  constructor(readonly rows: number, readonly cols: number, expectedEntries: number) {
    this.rowStart = new Int32Array(rows + 1);
    this.colIndex = new Int32Array(expectedEntries);
    this.values = new Float64Array(expectedEntries);
  }

  /** Makes row i, the next one, of the first `count` entries of `index` and `values`. */
  append(i: number, index: Int32Array, values: Float64Array, count: number): void {
    const start = this.rowStart[i];
    if (start + count > this.values.length) this.#grow(start, start + count);
    const { colIndex, values: stored } = this;
    for (let p = 0; p < count; p++) {
      colIndex[start + p] = index[p];
      stored[start + p] = values[p];
    }
    this.rowStart[i + 1] = start + count;
  }

  #grow(used: number, needed: number): void {
    const { colIndex, values } = this;
    this.colIndex = new Int32Array(2 * needed);
    this.values = new Float64Array(2 * needed);
    this.colIndex.set(colIndex.subarray(0, used));
    this.values.set(values.subarray(0, used));
  }
}
