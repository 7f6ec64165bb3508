/**
 * A supernode's record is four integers: its first column, its width, its height, and the address
 * of its height × width block, stored by columns. The block's top square holds L below the diagonal
 * and U on and above it. The indices of the rows below that square follow the block.
 */
import { load, type usize } from "./builtins.ts";

/** Supernodes are numbered from 1, so that 0 can mean none. */
export function recordOf(table: usize, supernode: usize): usize {
  return table + ((supernode - 1) << 4);
}

export function firstOf(record: usize): usize {
  return load<usize>(record);
}

export function widthOf(record: usize): usize {
  return load<usize>(record, 4);
}

export function heightOf(record: usize): usize {
  return load<usize>(record, 8);
}

/** The address of the block's entry (i, k). */
export function entryOf(record: usize, i: usize, k: usize): usize {
  return load<usize>(record, 12) + ((k * heightOf(record) + i) << 3);
}

/** The address of the indices of the rows below the top square. */
export function rowsOf(record: usize): usize {
  return entryOf(record, 0, widthOf(record));
}
