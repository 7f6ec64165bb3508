/** The fast path: plain entry lines, from bytes straight into typed arrays. */
import { scanDecimal } from "../decimal.ts";
import type { Entries } from "../entries.ts";
import type { Lines } from "../lines.ts";
import type { MarketHeader } from "./header.ts";

const TAB = 9, NEWLINE = 10, RETURN = 13, SPACE = 32, ZERO = 48;

/**
 * Reads lines of the current block into the entries from `count` on, and returns the new count. It
 * stops when they are full, or before a line that is anything but a valid entry in its usual form.
 */
export function scanEntries(
  lines: Lines,
  header: MarketHeader,
  entries: Entries,
  count: number,
): number {
  const { bytes } = lines, { rows, cols, indices, field } = header;
  const { rowIndex, colIndex, values, imaginary } = entries;
  const hasValue = field !== "pattern", isComplex = field === "complex";
  let at = lines.at, k = count;
  for (; at < bytes.length && k < values.length; k++) {
    let p = skipBlanks(bytes, at);
    if (indices > 0) {
      if ((p = nextField(bytes, scanIndex(bytes, p, rows, rowIndex, k))) < 0) break;
    }
    if (indices > 1) {
      if ((p = nextField(bytes, scanIndex(bytes, p, cols, colIndex, k))) < 0) break;
    }
    if (hasValue && (p = nextField(bytes, scanDecimal(bytes, p, values, k))) < 0) break;
    if (isComplex && (p = nextField(bytes, scanDecimal(bytes, p, imaginary, k))) < 0) break;
    if (bytes[p] !== NEWLINE) break;
    at = p + 1;
  }
  lines.at = at;
  lines.line += k - count;
  return k;
}

/** Stores an index from 1 to `size`, less one, and returns where it ends; else −1. */
function scanIndex(bytes: Uint8Array, start: number, size: number, out: Int32Array, k: number) {
  let p = start, index = 0;
  for (let digit; (digit = bytes[p] - ZERO) >>> 0 <= 9; p++) index = (index * 10 + digit) | 0;
  out[k] = index - 1;
  return index >= 1 && index <= size && p - start <= 9 ? p : -1;
}

/** What follows a field that ends at `end`; −1 if the field was bad or runs into something. */
function nextField(bytes: Uint8Array, end: number): number {
  return end < 0 || bytes[end] > SPACE ? -1 : skipBlanks(bytes, end);
}

function skipBlanks(bytes: Uint8Array, p: number): number {
  for (let byte; (byte = bytes[p]) === SPACE || byte === TAB || byte === RETURN;) p++;
  return p;
}
