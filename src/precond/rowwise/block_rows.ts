import { allocateCsr, type Csr } from "../../sparse/mod.ts";

/** A matrix of b × b blocks built row after row. Growing replaces its arrays. */
export class BlockRows {
  readonly rowStart: Int32Array;
  colIndex: Int32Array;
  /** Block p lies by rows from p·b². Where b does not divide n, the last are padded with zeros. */
  values: Float64Array;

  constructor(readonly n: number, readonly b: number) {
    const rows = Math.ceil(n / b);
    this.rowStart = new Int32Array(rows + 1);
    this.colIndex = new Int32Array(rows);
    this.values = new Float64Array(rows * b * b);
  }

  /** Makes row i, the next one, of zero blocks at index[0…count); returns their values' start. */
  open(i: number, index: Int32Array, count: number): number {
    const { colIndex, values, b } = this, start = this.rowStart[i];
    const end = this.rowStart[i + 1] = start + count;
    if (end > colIndex.length) {
      (this.colIndex = new Int32Array(2 * end)).set(colIndex);
      (this.values = new Float64Array(2 * end * b * b)).set(values);
    }
    for (let q = 0; q < count; q++) this.colIndex[start + q] = index[q];
    return start * b * b;
  }

  /** The nonzeros, with unsorted rows. */
  toCsr(): Csr {
    const { n, b, rowStart, colIndex, values } = this;
    let entries = 0;
    for (let p = 0, end = rowStart[rowStart.length - 1] * b * b; p < end; p++) {
      if (values[p] !== 0) entries++;
    }
    const a = allocateCsr(n, n, entries);
    for (let i = 0, q = 0; i < n; i++) {
      const row = Math.floor(i / b);
      for (let p = rowStart[row]; p < rowStart[row + 1]; p++) {
        const at = (p * b + i % b) * b, first = colIndex[p] * b;
        for (let c = 0, width = Math.min(b, n - first); c < width; c++) {
          if (values[at + c] === 0) continue;
          a.colIndex[q] = first + c;
          a.values[q++] = values[at + c];
        }
      }
      a.rowStart[i + 1] = q;
    }
    return a;
  }
}
