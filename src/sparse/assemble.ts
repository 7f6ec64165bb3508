import type { Csr } from "./csr.ts";
import { sortRows } from "./sort_rows.ts";

/** Entries in any order, indexed from 0. The three arrays have one length. */
export interface Triplets {
  readonly rows: number;
  readonly cols: number;
  readonly rowIndex: Int32Array;
  readonly colIndex: Int32Array;
  readonly values: Float64Array;
}

/** Told of each entry that is added to an earlier one. */
export type OnRepeat = (i: number, j: number) => void;

/**
 * The matrix of the triplets, with repeats summed in their given order and zeros kept. With a
 * `mirror` of 1 or −1, an entry off the diagonal also stands for that multiple of it at (j, i).
 */
export function assemble(triplets: Triplets, mirror: -1 | 0 | 1 = 0, onRepeat?: OnRepeat): Csr {
  return tidy(scatter(triplets, mirror, countRows(triplets, mirror)), onRepeat);
}

/** {@linkcode assemble} without a mirror, in the triplets' own arrays, which it overwrites. */
export function assembleInPlace(triplets: Triplets, onRepeat?: OnRepeat): Csr {
  const { rows, cols, rowIndex: target, colIndex, values } = triplets;
  const start = countRows(triplets, 0);
  for (let k = 0; k < target.length; k++) target[k] = start[target[k] + 1]++;
  for (let from = 0; from < target.length;) from = swapHome(target, colIndex, values, from);
  return tidy({ rows, cols, rowStart: start.subarray(0, rows + 1), colIndex, values }, onRepeat);
}

/**
 * Swaps each entry met into its target, which settles at least half of those astray, and returns
 * the first position still unsettled. Following cycles would wait on one cache miss at a time.
 */
function swapHome(target: Int32Array, index: Int32Array, x: Float64Array, from: number): number {
  let unsettled = target.length;
  for (let k = from; k < target.length; k++) {
    const p = target[k];
    if (p === k) continue;
    const j = index[k], value = x[k];
    target[k] = target[p];
    index[k] = index[p];
    x[k] = x[p];
    target[p] = p;
    index[p] = j;
    x[p] = value;
    if (k < unsettled) unsettled = k;
  }
  return unsettled;
}

/** Where each row starts, held one place late so that scattering can advance it to its end. */
function countRows({ rows, rowIndex, colIndex }: Triplets, mirror: number): Int32Array {
  const start = new Int32Array(rows + 2);
  for (let k = 0; k < rowIndex.length; k++) {
    start[rowIndex[k] + 2]++;
    if (mirror !== 0 && rowIndex[k] !== colIndex[k]) start[colIndex[k] + 2]++;
  }
  for (let i = 2; i <= rows; i++) start[i + 1] += start[i];
  return start;
}

function scatter(triplets: Triplets, mirror: number, start: Int32Array): Csr {
  const { rows, cols, rowIndex, colIndex, values } = triplets;
  const index = new Int32Array(start[rows + 1]), x = new Float64Array(index.length);
  for (let k = 0; k < rowIndex.length; k++) {
    const i = rowIndex[k], j = colIndex[k], p = start[i + 1]++;
    index[p] = j;
    x[p] = values[k];
    if (mirror === 0 || i === j) continue;
    const q = start[j + 1]++;
    index[q] = i;
    x[q] = mirror > 0 ? values[k] : 0 - values[k]; // The image of a zero is not −0.
  }
  return { rows, cols, rowStart: start.subarray(0, rows + 1), colIndex: index, values: x };
}

/** Sorts the rows of A and sums its repeats, overwriting it. */
function tidy(a: Csr, onRepeat?: OnRepeat): Csr {
  if (!sortRows(a)) return a;
  const { rows, rowStart, colIndex, values } = a;
  let kept = 0;
  for (let i = 0, p = 0; i < rows; i++) {
    const first = kept;
    for (const end = rowStart[i + 1]; p < end; p++) {
      if (kept > first && colIndex[kept - 1] === colIndex[p]) {
        values[kept - 1] += values[p];
        onRepeat?.(i, colIndex[p]);
      } else {
        colIndex[kept] = colIndex[p];
        values[kept++] = values[p];
      }
    }
    rowStart[i + 1] = kept;
  }
  return { ...a, colIndex: colIndex.subarray(0, kept), values: values.subarray(0, kept) };
}
