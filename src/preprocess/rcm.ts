/** Reverse Cuthill-McKee, from the pseudo-peripheral vertices of A. George and J. Liu (1979). */
import { adjacency, type Pattern, transposePattern } from "./graph.ts";

/** An order that keeps the envelope of A + Aᵀ small. */
export function rcmOrder(a: Pattern): Int32Array {
  const unsorted = adjacency(a), byDegree = orderByDegree(unsorted);
  // The graph is its own transpose, so this only sorts each vertex's neighbours by degree.
  const search = new LevelSearch(transposePattern(unsorted, byDegree));
  for (let k = 0; k < a.rows; k++) search.orderComponent(byDegree[k]);
  return search.order.reverse();
}

function orderByDegree({ rows: n, rowStart }: Pattern): Int32Array {
  const next = new Int32Array(n + 1), order = new Int32Array(n);
  for (let v = 0; v < n; v++) next[rowStart[v + 1] - rowStart[v] + 1]++;
  for (let degree = 0; degree < n; degree++) next[degree + 1] += next[degree];
  for (let v = 0; v < n; v++) order[next[rowStart[v + 1] - rowStart[v]]++] = v;
  return order;
}

/** Breadth-first searches, each of which overwrites its component's part of `order`. */
class LevelSearch {
  readonly order: Int32Array;
  readonly #seenIn: Int32Array;
  #searches = 0;
  #componentStart = 0;
  #lastLevelStart = 0;
  #end = 0;

  constructor(readonly graph: Pattern) {
    this.order = new Int32Array(graph.rows);
    this.#seenIn = new Int32Array(graph.rows);
  }

  /** Appends the Cuthill-McKee order of the component of v, unless it is there already. */
  orderComponent(v: number): void {
    if (this.#seenIn[v] > 0) return;
    this.#componentStart = this.#end;
    for (let before = 0, depth = this.#search(v); depth > before;) {
      before = depth;
      depth = this.#search(this.#thinnestOfLastLevel());
    }
  }

  /** Returns the number of levels. */
  #search(root: number): number {
    const { rowStart, colIndex } = this.graph, { order } = this;
    const seenIn = this.#seenIn, search = seenIn[root] = ++this.#searches;
    let head = this.#componentStart, end = head, depth = 0;
    for (order[end++] = root; head < end; depth++) {
      this.#lastLevelStart = head;
      for (const levelEnd = end; head < levelEnd; head++) {
        for (let p = rowStart[order[head]], last = rowStart[order[head] + 1]; p < last; p++) {
          if (seenIn[colIndex[p]] !== search) seenIn[order[end++] = colIndex[p]] = search;
        }
      }
    }
    this.#end = end;
    return depth;
  }

  #thinnestOfLastLevel(): number {
    const { rowStart } = this.graph;
    let best = this.order[this.#lastLevelStart];
    for (let k = this.#lastLevelStart + 1; k < this.#end; k++) {
      const v = this.order[k];
      if (rowStart[v + 1] - rowStart[v] < rowStart[best + 1] - rowStart[best]) best = v;
    }
    return best;
  }
}
