/** Updates the panel by finished supernodes, and collects the rows of U that this yields. */
import { indexAt } from "./access.ts";
import { type f64, f64x2, select, type usize, v128 } from "./builtins.ts";
import { listLarge, setIndex } from "./entries.ts";
import { clearLines, findLines, takeLine } from "./panel.ts";
import { updateLines, updateRow } from "./panel_product.ts";
import { dequeue } from "./queue.ts";
import { entryOf, firstOf, heightOf, recordOf, rowsOf, widthOf } from "./supernode.ts";

const LANES: usize = 8;
const LINE: usize = 64;
const HALF: usize = 32;

let table: usize = 0, pivotRows: usize = 0, targets: usize = 0;
// A line for each column of a supernode, and a line of the sizes up to which they count as zero.
let multipliers: usize = 0, negligible: usize = 0;
let upperLines: usize = 0, upperSteps: usize = 0, upperCount: usize = 0;
let collectsAll = false;

/** Takes the supernodes, the pivot row of each step, room for n indices, and the two above. */
export function bindUpdate(
  supernodes: usize,
  rows: usize,
  room: usize,
  lines: usize,
  sizes: usize,
): void {
  table = supernodes;
  pivotRows = rows;
  targets = room;
  multipliers = lines;
  negligible = sizes;
}

/** Takes room for n lines and n indices. With `all`, negligible rows of U are collected too. */
export function bindUpper(lines: usize, steps: usize, all: boolean): void {
  upperLines = lines;
  upperSteps = steps;
  collectsAll = all;
}

function unlessNegligible(x: v128, size: v128): v128 {
  return v128.andnot(x, f64x2.le(f64x2.abs(x), size));
}

/** Copies half a line with zeros for its negligible values, and returns whether any is left. */
function sift(x: usize, sizes: usize, target: usize): boolean {
  const low = unlessNegligible(v128.load(x), v128.load(sizes));
  const high = unlessNegligible(v128.load(x, 16), v128.load(sizes, 16));
  v128.store(target, low);
  v128.store(target, high, 16);
  return v128.any_true(v128.or(low, high));
}

/** A triangular solve for the supernode's rows of U, and then a product for the rows below. */
export function applySupernode(supernode: usize): void {
  const record = recordOf(table, supernode), first = firstOf(record), width = widthOf(record);
  const stride = heightOf(record) << 3;
  // Only the columns from ≤ k < from + depth have multipliers, in the halves that are flagged.
  let from: usize = 0, depth: usize = 0, halves: usize = 0;
  for (let k: usize = 0; k < width; k++) {
    const x = upperLines + upperCount * LINE;
    if (!takeLine(indexAt(pivotRows, first + k), x) && !halves) continue;
    if (!halves) from = k;
    const l = entryOf(record, k, from), u = multipliers + (k - from) * LINE;
    if (halves & 1) updateRow(depth, l, stride, multipliers, x);
    if (halves & 2) updateRow(depth, l, stride, multipliers + HALF, x + HALF);
    const used = select<usize>(1, 0, sift(x, negligible, u)) |
      select<usize>(2, 0, sift(x + HALF, negligible + HALF, u + HALF));
    if (used) depth = k - from + 1;
    if (used || collectsAll) setIndex(upperSteps, upperCount++, first + k);
    halves |= used;
  }
  if (!halves) return;
  const below = heightOf(record) - width, l = entryOf(record, width, from);
  findLines(below, rowsOf(record), targets);
  if (halves & 1) updateLines(below, depth, l, stride, multipliers, targets, 0);
  if (halves & 2) updateLines(below, depth, l, stride, multipliers, targets, HALF);
}

/** Applies all that the panel reaches. An update only reaches later supernodes than its own. */
export function applyReached(): void {
  for (let next = dequeue(0); next; next = dequeue(next)) applySupernode(next);
}

/** Makes way for the next eight columns. */
export function clearPanel(): void {
  clearLines();
  upperCount = 0;
}

/** Lists a lane's entries of U that are above the tolerance, by elimination step. */
export function listUpper(lane: usize, tolerance: f64, steps: usize, values: usize): usize {
  const x = upperLines + (lane << 3);
  return listLarge(upperCount, x, LANES, upperSteps, tolerance, steps, values);
}
