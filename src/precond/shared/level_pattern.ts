import type { Csr } from "../../sparse/mod.ts";
import { GrowingRows } from "./growing_rows.ts";
import { IndexHeap } from "./index_queue.ts";

/**
 * The positions whose level of fill is at most `maxLevel`, the diagonal among them, with sorted
 * rows. The values are the levels: 0 for an entry of A, and lev(i,k) + lev(k,j) + 1 for fill.
 */
export function levelPattern(a: Csr, maxLevel: number): Csr {
  const { rows: n, rowStart, colIndex } = a;
  const pattern = new GrowingRows(n, n, 2 * rowStart[n] + n);
  const upperStart = new Int32Array(n);
  const level = new Int32Array(n), lastRow = new Int32Array(n).fill(-1);
  const rowIndex = new Int32Array(n), rowLevel = new Float64Array(n);
  const waiting = new IndexHeap(n);

  for (let i = 0; i < n; i++) {
    const { rowStart: start, colIndex: index, values: levels } = pattern;
    lastRow[i] = i;
    level[i] = 0;
    waiting.push(i);
    for (let p = rowStart[i]; p < rowStart[i + 1]; p++) {
      const j = colIndex[p];
      if (j !== i) waiting.push(j);
      lastRow[j] = i;
      level[j] = 0;
    }
    let count = 0;
    while (waiting.size > 0) {
      const k = waiting.pop();
      rowIndex[count] = k;
      rowLevel[count++] = level[k];
      if (k === i) upperStart[i] = start[i] + count;
      if (k >= i || level[k] >= maxLevel) continue;
      for (let q = upperStart[k], end = start[k + 1]; q < end; q++) {
        const j = index[q], through = level[k] + levels[q] + 1;
        if (through > maxLevel) continue;
        if (lastRow[j] !== i) {
          lastRow[j] = i;
          level[j] = through;
          waiting.push(j);
        } else if (through < level[j]) level[j] = through;
      }
    }
    pattern.append(i, rowIndex, rowLevel, count);
  }
  return pattern;
}

/**
 * A row of U that is this many times as long as a row of the pattern is better searched, for the
 * latter's places, than read through. Reading would make a dense row cost O(n) for each that it updates.
 */
export const SEARCH_RATIO = 32;
