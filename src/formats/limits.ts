/** The largest input that is read. Both triangles of the most entries fit 32-bit indices. */
export const LIMITS = {
  /** Rows, and columns. */
  dimension: 250_000_000,
  /** Entries in a file. */
  entries: 1_000_000_000,
  lineBytes: 1 << 20,
  /** Layers of compression and archives around a matrix. */
  nesting: 6,
} as const;
