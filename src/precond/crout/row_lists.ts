/**
 * A copy, by rows, of a matrix that arrives by columns. Row j is the nodes p = head[j], next[p], …
 * until −1, each with its column[p] and value[p]. Growing replaces those three arrays.
 */
export class RowLists {
  readonly head: Int32Array;
  next: Int32Array;
  column: Int32Array;
  value: Float64Array;
  /** −1 for a closed row. */
  readonly #length: Int32Array;
  #nodes = 0;
  /** The list of the nodes of closed rows. */
  #free = -1;

  /** @param limit A row keeps only this many entries, the largest. */
  constructor(n: number, readonly limit = n) {
    this.head = new Int32Array(n).fill(-1);
    this.#length = new Int32Array(n);
    this.next = new Int32Array(n);
    this.column = new Int32Array(n);
    this.value = new Float64Array(n);
  }

  /** Enters column k, whose entries are the first `count` of `index` and `values`. */
  addColumn(k: number, index: Int32Array, values: Float64Array, count: number): void {
    if (this.#nodes + count > this.next.length) this.#grow(2 * (this.#nodes + count));
    for (let q = 0; q < count; q++) {
      const j = index[q];
      if (this.#length[j] < 0) continue;
      const p = this.#length[j] < this.limit ? this.#newNode(j) : this.#smallerNode(j, values[q]);
      if (p < 0) continue;
      this.column[p] = k;
      this.value[p] = values[q];
    }
  }

  /** Empties row j for good, so that other rows can have its nodes. */
  close(j: number): void {
    const { head, next } = this;
    for (let p = head[j]; p >= 0; p = head[j]) {
      head[j] = next[p];
      next[p] = this.#free;
      this.#free = p;
    }
    this.#length[j] = -1;
  }

  #newNode(j: number): number {
    let node = this.#free;
    if (node >= 0) this.#free = this.next[node];
    else node = this.#nodes++;
    this.#length[j]++;
    this.next[node] = this.head[j];
    return this.head[j] = node;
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
