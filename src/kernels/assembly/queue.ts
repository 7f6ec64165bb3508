/** A set of small integers that gives up its least first: three levels of 32-bit words. */
import { indexAt, setIndex } from "./access.ts";
import { ctz, type usize } from "./builtins.ts";

// A bit of `middle` says that a word of `bottom` is not zero; `top` does the same for `middle`.
let bottom: usize = 0, middle: usize = 0, top: usize = 0, topWords: usize = 0;

/** Starts an empty queue for integers below n, in n/16 + 3 zeroed words. */
export function bindQueue(n: usize, words: usize): void {
  bottom = words;
  middle = bottom + (((n >> 5) + 1) << 2);
  top = middle + (((n >> 10) + 1) << 2);
  topWords = (n >> 15) + 1;
}

function setBit(level: usize, bit: usize): void {
  setIndex(level, bit >> 5, indexAt(level, bit >> 5) | ((1 as usize) << (bit & 31)));
}

function lowestBit(level: usize, word: usize): usize {
  return (word << 5) + ctz<usize>(indexAt(level, word));
}

/** Clears the lowest bit of a word, and returns whether that was its last. */
function clearLowestBit(level: usize, word: usize): boolean {
  const bits = indexAt(level, word), rest = bits & (bits - 1);
  setIndex(level, word, rest);
  return rest === 0;
}

/** Adds a member, unless it is there. */
export function enqueue(member: usize): void {
  setBit(bottom, member);
  setBit(middle, member >> 5);
  setBit(top, member >> 10);
}

/** Removes and returns the least member, which is at least `floor`; 0 if there is none. */
export function dequeue(floor: usize): usize {
  let high = floor >> 15;
  while (!indexAt(top, high)) if (++high === topWords) return 0;
  const mid = lowestBit(top, high), low = lowestBit(middle, mid), least = lowestBit(bottom, low);
  if (clearLowestBit(bottom, low) && clearLowestBit(middle, mid)) clearLowestBit(top, high);
  return least;
}
