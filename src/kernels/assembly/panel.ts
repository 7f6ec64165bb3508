/**
 * Eight columns under elimination. Each row that they touch gets a line: its eight values, side by
 * side in one cache line. A row is closed once it is the pivot row of a finished supernode, and
 * active until then. Active lines are handed out from one end of the pool, so that a column can be
 * read off them in one sweep, and closed lines from the other.
 */
import { indexAt, setIndex, setValue, valueAt } from "./access.ts";
import { abs, type f64, f64x2, select, type usize, v128 } from "./builtins.ts";
import { isLarge, listLarge } from "./entries.ts";
import { enqueue } from "./queue.ts";

const LANES: usize = 8;
const LINE: usize = 64;

// By row: the address of its line, and the supernode that closed it; 0 for none.
let lineOf: usize = 0, ownerOf: usize = 0;
let pool: usize = 0, poolEnd: usize = 0, lastClosedLine: usize = 0;
let activeRows: usize = 0, activeCount: usize = 0;

/** Takes two zeroed arrays of n indices, room for n more, and room for n lines. */
export function bindPanel(n: usize, lines: usize, owners: usize, rows: usize, room: usize): void {
  lineOf = lines;
  ownerOf = owners;
  activeRows = rows;
  activeCount = 0;
  pool = room;
  poolEnd = room + n * LINE;
}

function clearLine(line: usize): void {
  const zero = f64x2.splat(0);
  v128.store(line, zero);
  v128.store(line, zero, 16);
  v128.store(line, zero, 32);
  v128.store(line, zero, 48);
}

/** Gives a row a line of zeros. If the row is closed, its supernode has to update the panel. */
function admit(row: usize): usize {
  const owner = indexAt(ownerOf, row);
  let line = pool + activeCount * LINE;
  if (owner) {
    enqueue(owner);
    line = lastClosedLine -= LINE;
  } else {
    setIndex(activeRows, activeCount++, row);
  }
  clearLine(line);
  setIndex(lineOf, row, line);
  return line;
}

/** lines[p] = the line of rows[p] for p < n, admitting the rows that have none. */
export function findLines(n: usize, rows: usize, lines: usize): void {
  for (let p: usize = 0, known = lineOf; p < n; p++) {
    const row = indexAt(rows, p), line = indexAt(known, row);
    setIndex(lines, p, line ? line : admit(row));
  }
}

/** Moves a row's values out of the panel to `target`, and returns whether it had a line. */
export function takeLine(row: usize, target: usize): boolean {
  const line = indexAt(lineOf, row);
  if (!line) {
    clearLine(target);
    return false;
  }
  v128.store(target, v128.load(line));
  v128.store(target, v128.load(line, 16), 16);
  v128.store(target, v128.load(line, 32), 32);
  v128.store(target, v128.load(line, 48), 48);
  clearLine(line);
  setIndex(lineOf, row, 0);
  return true;
}

/** Empties the panel. The closed rows have been taken already. */
export function clearLines(): void {
  for (let p: usize = 0; p < activeCount; p++) setIndex(lineOf, indexAt(activeRows, p), 0);
  activeCount = 0;
  lastClosedLine = poolEnd;
}

/** Puts a sparse column in a lane, and returns its ∞-norm. */
export function loadLane(lane: usize, n: usize, rows: usize, values: usize): f64 {
  let norm: f64 = 0;
  for (let p: usize = 0; p < n; p++) {
    const row = indexAt(rows, p), line = indexAt(lineOf, row), value = valueAt(values, p);
    setValue(line ? line : admit(row), lane, value);
    norm = select<f64>(abs<f64>(value), norm, abs<f64>(value) > norm);
  }
  return norm;
}

/** The most entries that `listActive` can list. */
export function countActive(): usize {
  return activeCount;
}

/** Lists a lane's nonzeros in the active rows. */
export function listActive(lane: usize, rows: usize, values: usize): usize {
  return listLarge(activeCount, pool + (lane << 3), LANES, activeRows, 0, rows, values);
}

/** x[p] = the lane's value in rows[p] for from ≤ p < to. Returns whether any is not zero. */
export function gatherLane(lane: usize, rows: usize, from: usize, to: usize, x: usize): boolean {
  let nonzeros: usize = 0;
  for (let p = from, known = lineOf; p < to; p++) {
    const line = indexAt(known, indexAt(rows, p)), value = line ? valueAt(line, lane) : 0.0;
    setValue(x, p, value);
    nonzeros += isLarge(value, 0);
  }
  return nonzeros > 0;
}

/** Whether the n rows include every active row in which the lane is above the tolerance. */
export function coversLane(lane: usize, n: usize, rows: usize, tolerance: f64): boolean {
  let uncovered: usize = 0;
  for (let line = pool, end = pool + activeCount * LINE; line < end; line += LINE) {
    uncovered += isLarge(valueAt(line, lane), tolerance);
  }
  for (let p: usize = 0, known = lineOf; p < n; p++) {
    const line = indexAt(known, indexAt(rows, p));
    if (line) uncovered -= isLarge(valueAt(line, lane), tolerance);
  }
  return uncovered === 0;
}
