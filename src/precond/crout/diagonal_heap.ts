import { identityOrder } from "../../sparse/mod.ts";

/** The diagonal of a Schur complement, in a binary heap: the largest magnitude, then the first. */
export class DiagonalHeap {
  readonly #d: Float64Array;
  readonly #items: Int32Array;
  readonly #place: Int32Array;
  #size: number;

  /** Takes over `diagonal`. */
  constructor(diagonal: Float64Array) {
    this.#d = diagonal;
    this.#size = diagonal.length;
    this.#items = identityOrder(this.#size);
    this.#place = identityOrder(this.#size);
    for (let at = (this.#size >> 1) - 1; at >= 0; at--) this.#sink(this.#items[at], at);
  }

  /** Removes the largest entry, and returns its row. */
  pop(): number {
    const top = this.#items[0];
    this.#sink(this.#items[--this.#size], 0);
    return top;
  }

  /** Adds to the entry of a row that is still in the heap. */
  add(row: number, change: number): void {
    this.#d[row] += change;
    let hole = this.#place[row];
    while (hole > 0 && this.#precedes(row, this.#items[(hole - 1) >> 1])) {
      this.#put(this.#items[(hole - 1) >> 1], hole);
      hole = (hole - 1) >> 1;
    }
    this.#sink(row, hole);
  }

  #sink(row: number, hole: number): void {
    const items = this.#items, size = this.#size;
    for (let child = 2 * hole + 1; child < size; child = 2 * hole + 1) {
      if (child + 1 < size && this.#precedes(items[child + 1], items[child])) child++;
      if (!this.#precedes(items[child], row)) break;
      this.#put(items[child], hole);
      hole = child;
    }
    this.#put(row, hole);
  }

  #put(row: number, at: number): void {
    this.#items[at] = row;
    this.#place[row] = at;
  }

  #precedes(i: number, j: number): boolean {
    const x = Math.abs(this.#d[i]), y = Math.abs(this.#d[j]);
    return x > y || (x === y && i < j);
  }
}
