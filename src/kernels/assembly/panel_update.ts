/** Updates the panel by finished supernodes, and collects the rows of U that this yields. */
import { indexAt, setIndex } from "./access.ts";
import { type f64, f64x2, i64x2, popcnt, type usize, v128 } from "./builtins.ts";
import { listLarge } from "./entries.ts";
import { clearLines, findLines, takeLine } from "./panel.ts";
import { updateLines, updateRow, updateWholeLines } from "./panel_product.ts";
import { dequeue } from "./queue.ts";
import { entryOf, firstOf, heightOf, recordOf, rowsOf, widthOf } from "./supernode.ts";

const LANES: usize = 8;
const LINE: usize = 64;
const HALF: usize = 32;
const LOW_LANES: usize = 0x0f, HIGH_LANES: usize = 0xf0;

let table: usize = 0, pivotRows: usize = 0, targets: usize = 0;
// A line for each column of a supernode, and a line of the sizes up to which they count as zero.
let multipliers: usize = 0, negligible: usize = 0;
let upperLines: usize = 0, upperSteps: usize = 0, upperCount: usize = 0;
let collectsAll = false;
let products: f64 = 0;

/** Takes the supernodes, each step's pivot row, room for n indices, `multipliers`, `negligible`. */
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
  products = 0;
}

/** Takes room for n lines and n indices. With `all`, negligible rows of U are collected too. */
export function bindUpper(lines: usize, steps: usize, all: boolean): void {
  upperLines = lines;
  upperSteps = steps;
  collectsAll = all;
}

/** Copies two values with zeros for the negligible ones, and returns a bit for each of those. */
function siftPair(x: usize, sizes: usize, target: usize): usize {
  const pair = v128.load(x), small = f64x2.le(f64x2.abs(pair), v128.load(sizes));
  v128.store(target, v128.andnot(pair, small));
  return i64x2.bitmask(small) as usize;
}

/** Copies a line with zeros for its negligible values, and returns a bit for each other lane. */
function sift(x: usize, target: usize): usize {
  const sizes = negligible;
  const small = siftPair(x, sizes, target) |
    (siftPair(x + 16, sizes + 16, target + 16) << 2) |
    (siftPair(x + 32, sizes + 32, target + 32) << 4) |
    (siftPair(x + 48, sizes + 48, target + 48) << 6);
  return small ^ (LOW_LANES | HIGH_LANES);
}

/** Subtracts the product of the supernode's `depth` columns at `from` with their multipliers. */
function updateBelow(record: usize, from: usize, depth: usize, lanes: usize): void {
  const width = widthOf(record), below = heightOf(record) - width, stride = heightOf(record) << 3;
  const l = entryOf(record, width, from), low = lanes & LOW_LANES, high = lanes & HIGH_LANES;
  findLines(below, rowsOf(record), targets);
  if (depth === 1 && low && high) return updateWholeLines(below, l, multipliers, targets);
  if (low) updateLines(below, depth, l, stride, multipliers, targets, 0);
  if (high) updateLines(below, depth, l, stride, multipliers, targets, HALF);
}

/** A triangular solve for the supernode's rows of U, and then a product for the rows below. */
export function applySupernode(supernode: usize): void {
  const record = recordOf(table, supernode), first = firstOf(record), height = heightOf(record);
  // Only the columns from ≤ k < from + depth have multipliers, and only in these lanes.
  let from: usize = 0, depth: usize = 0, lanes: usize = 0;
  for (let k: usize = 0, width = widthOf(record); k < width; k++) {
    const x = upperLines + upperCount * LINE;
    if (!takeLine(indexAt(pivotRows, first + k), x) && !lanes) continue;
    if (!lanes) from = k;
    const l = entryOf(record, k, from);
    if (lanes & LOW_LANES) updateRow(depth, l, height << 3, multipliers, x);
    if (lanes & HIGH_LANES) updateRow(depth, l, height << 3, multipliers + HALF, x + HALF);
    const used = sift(x, multipliers + (k - from) * LINE);
    if (used) depth = k - from + 1;
    if (used || collectsAll) setIndex(upperSteps, upperCount++, first + k);
    lanes |= used;
    products += (popcnt<usize>(used) * (height - k - 1)) as f64;
  }
  if (lanes) updateBelow(record, from, depth, lanes);
}

/** The products of an entry of L with a nonzero multiplier, since `bindUpdate`. */
export function countProducts(): f64 {
  return products;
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
