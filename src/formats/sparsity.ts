/** A small picture of a matrix's pattern, as text. This file also runs in a browser. */
import type { Csr } from "../sparse/csr.ts";

/** The most cells along a side. */
const GRID = 48;

/** The level of the fullest cell. An empty cell has level 0, and no other has. */
export const SPARSITY_LEVELS = 4;

/** A grid of `rows` × `cols` cells, with their levels row by row. */
export interface Sparsity {
  readonly rows: number;
  readonly cols: number;
  readonly levels: Uint8Array;
}

const LETTERS = "abcde";

/**
 * The nonzeros counted on a grid of at most 48 × 48, one level for each factor of four below the
 * fullest cell. Runs of a level are a letter and a length: the 3 × 3 identity is `3x3:ea3ea3e`.
 */
export function encodeSparsity(a: Csr): string {
  const rows = Math.min(GRID, a.rows), cols = Math.min(GRID, a.cols);
  const { rowStart, colIndex, values } = a, counts = new Int32Array(rows * cols);
  const cellsPerColumn = cols / a.cols;
  for (let i = 0; i < a.rows; i++) {
    const first = Math.floor((i + 0.5) * rows / a.rows) * cols;
    for (let p = rowStart[i], end = rowStart[i + 1]; p < end; p++) {
      if (values[p] !== 0) counts[first + ((colIndex[p] + 0.5) * cellsPerColumn | 0)]++;
    }
  }
  const fullest = Math.max(...counts);
  const level = (count: number) =>
    count === 0 ? 0 : Math.max(1, SPARSITY_LEVELS - Math.floor(Math.log2(fullest / count) / 2));
  const cells = Array.from(counts, (count) => LETTERS[level(count)]).join("");
  return `${rows}x${cols}:${cells.replace(/(.)\1{2,}/g, (run) => run[0] + run.length)}`;
}

/** The grid that {@linkcode encodeSparsity} wrote; a grid of no cells for any other text. */
export function decodeSparsity(text: string): Sparsity {
  const [, height = 0, width = 0, runs = ""] = /^(\d\d?)x(\d\d?):([a-e\d]*)$/.exec(text) ?? [];
  const rows = Number(height), cols = Number(width), levels = new Uint8Array(rows * cols);
  let at = 0;
  for (const [, letter, length] of runs.matchAll(/([a-e])(\d*)/g)) {
    levels.fill(LETTERS.indexOf(letter), at, at += Number(length || 1));
  }
  return { rows, cols, levels };
}
