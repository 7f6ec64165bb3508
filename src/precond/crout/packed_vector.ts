import { keepLargest } from "../shared/keep_largest.ts";
import type { SparseAccumulator } from "../shared/sparse_accumulator.ts";

/** A row or column on its way into a factor: index[0…count) and values[0…count). */
export class PackedVector {
  readonly index: Int32Array;
  readonly values: Float64Array;
  count = 0;
  /** The entries that `drop` took out are those from `count` up to this. */
  undropped = 0;

  constructor(n: number) {
    this.index = new Int32Array(n);
    this.values = new Float64Array(n);
  }

  /** Takes the nonzeros of w, but for the one at position `skip`. */
  gather(w: SparseAccumulator, skip: number): void {
    const { index, values } = this, { index: reached, values: dense } = w;
    let count = 0;
    for (let p = 0, end = w.count; p < end; p++) {
      const j = reached[p];
      if (j === skip || dense[j] === 0) continue;
      index[count] = j;
      values[count++] = dense[j];
    }
    this.count = this.undropped = count;
  }

  /** The sum of the magnitudes. */
  norm1(): number {
    const { values, count } = this;
    let sum = 0;
    for (let p = 0; p < count; p++) sum += Math.abs(values[p]);
    return sum;
  }

  /** Divides every entry. */
  divide(divisor: number): void {
    const { values, count } = this;
    for (let p = 0; p < count; p++) values[p] /= divisor;
  }

  /** Dual dropping: keeps the `limit` largest of the entries above `tolerance`. */
  drop(tolerance: number, limit: number): void {
    const { index, values, count } = this;
    let kept = 0;
    for (let p = 0; p < count; p++) {
      const value = values[p], j = index[p];
      if (Math.abs(value) <= tolerance) continue;
      values[p] = values[kept];
      index[p] = index[kept];
      values[kept] = value;
      index[kept++] = j;
    }
    this.count = keepLargest(index, values, kept, limit);
  }
}
