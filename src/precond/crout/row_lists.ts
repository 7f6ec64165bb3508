/**
 * A copy, by rows, of a matrix that arrives by columns. Row j is the nodes p = head[j], next[p], …
 * until −1, each with its column[p] and value[p]. Growing replaces those three arrays.
 */
export class RowLists {
  readonly head: Int32Array;
  next: Int32Array;
  column: Int32Array;
  value: Float64Array;
  readonly #length: Int32Array;
  #nodes = 0;

  /** @param limit A row keeps only this many entries, the largest. */
  constructor(n: number, expectedEntries: number, readonly limit = n) {
    this.head = new Int32Array(n).fill(-1);
    this.#length = new Int32Array(n);
    this.next = new Int32Array(expectedEntries);
    this.column = new Int32Array(expectedEntries);
    this.value = new Float64Array(expectedEntries);
  }

  /** Enters column k, whose entries are the first `count` of `index` and `values`. */
  addColumn(k: number, index: Int32Array, values: Float64Array, count: number): void {
    if (this.#nodes + count > this.next.length) this.#grow(2 * (this.#nodes + count));
    for (let q = 0; q < count; q++) {
      const j = index[q];
      const p = this.#length[j] < this.limit ? this.#newNode(j) : this.#smallerNode(j, values[q]);
      if (p < 0) continue;
      this.column[p] = k;
      this.value[p] = values[q];
    }
  }

  #newNode(j: number): number {
    this.#length[j]++;
    this.next[this.#nodes] = this.head[j];
    return this.head[j] = this.#nodes++;
  }

  /** The smallest entry of row j, or −1 if it is no smaller than `than`. */
  #smallerNode(j: number, than: number): number {
    const { next, value } = this;
    let node = -1, least = Math.abs(than);
    for (let p = this.head[j]; p >= 0; p = next[p]) {
      if (Math.abs(value[p]) < least) least = Math.abs(value[node = p]);
    }
    return node;
  }

  #grow(capacity: number): void {
    const { next, column, value } = this;
    (this.next = new Int32Array(capacity)).set(next);
    (this.column = new Int32Array(capacity)).set(column);
    (this.value = new Float64Array(capacity)).set(value);
  }
}
