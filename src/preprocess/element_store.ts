import type { Pattern } from "./graph.ts";

/**
 * The elements (cliques) of a quotient graph. Element p < n is made by eliminating variable p;
 * element n + i is row i of the cliques given at the start.
 */
export class ElementStore {
  /** Element e lists its variables in members[start[e] … start[e] + length[e]). */
  members: Int32Array;
  readonly start: Int32Array;
  readonly length: Int32Array;
  /** How many of the original variables each element holds. */
  readonly weight: Int32Array;
  /** Where the next element goes. */
  end: number;

  constructor(readonly n: number, room: number, cliques?: Pattern) {
    const m = cliques?.rows ?? 0;
    this.end = cliques?.rowStart[m] ?? 0;
    this.members = new Int32Array(this.end + room + 2 * n);
    this.start = new Int32Array(n + m);
    this.length = new Int32Array(n + m);
    for (let i = 0; cliques && i < m; i++) {
      this.start[n + i] = cliques.rowStart[i];
      this.length[n + i] = cliques.rowStart[i + 1] - cliques.rowStart[i];
    }
    if (cliques) this.members.set(cliques.colIndex.subarray(0, this.end));
    this.weight = this.length.slice();
  }

  /** Makes room at `end` for any element, by leaving out absorbed ones. May replace `members`. */
  reserve(): void {
    const { members, start, length, n } = this;
    if (this.end + n <= members.length) return;
    let live = 0;
    for (let e = 0; e < length.length; e++) live += length[e];
    const packed = this.members = new Int32Array(2 * live + 2 * length.length);
    for (let e = 0, q = 0; e < length.length; e++) {
      const from = start[e];
      start[e] = q;
      for (let p = from, end = from + length[e]; p < end; p++) packed[q++] = members[p];
    }
    this.end = live;
  }
}
