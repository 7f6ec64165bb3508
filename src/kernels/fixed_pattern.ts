import { type Csr, nnz } from "../sparse/mod.ts";
import type { ResidentCsr, Vector, Workspace } from "./workspace.ts";

/** A square matrix, split at its diagonal and factored in place, with no fill. */
export class FixedPatternLu {
  readonly lower: ResidentCsr;
  readonly upper: ResidentCsr;
  /** The whole diagonal, with zeros where A stores nothing. */
  readonly pivots: Vector;
  readonly #work: Vector;

  /** A row of U is searched, not read, if it is `searchRatio` times as long as the one it updates. */
  constructor(private readonly space: Workspace, a: Csr, private readonly searchRatio: number) {
    const n = a.rows, size = { rows: n, cols: n };
    const lStart = space.uninitializedIndices(n + 1), uStart = space.uninitializedIndices(n + 1);
    const index = space.uninitializedIndices(nnz(a)), values = space.uninitializedVector(nnz(a));
    this.pivots = space.uninitializedVector(n);
    this.#work = space.vector(n);

    const mark = space.mark(), whole = space.copyMatrix(a);
    const start = whole.rowStart.byteOffset, columns = whole.colIndex.byteOffset;
    space.kernels.countTriangles(n, start, columns, lStart.byteOffset, uStart.byteOffset);
    const part = (rowStart: typeof lStart, from: number): ResidentCsr => ({
      ...size,
      rowStart,
      colIndex: index.subarray(from, from + rowStart[n]),
      values: values.subarray(from, from + rowStart[n]),
    });
    this.lower = part(lStart, 0);
    this.upper = part(uStart, lStart[n]);
    const arrays = [this.lower, this.upper].flatMap((t) => [t.rowStart, t.colIndex, t.values]);
    space.kernels.bindTriangles(...[...arrays, this.pivots].map(({ byteOffset }) => byteOffset));
    space.kernels.splitTriangles(n, start, columns, whole.values.byteOffset);
    space.release(mark);
  }

  /**
   * Factors the rows from ≤ i < to, but stops after one whose pivot is near zero or overflow, and
   * returns the last that it did. Only the workspace's latest factorization can be continued.
   */
  eliminate(from: number, to: number): number {
    return this.space.kernels.eliminateRows(from, to, this.searchRatio, this.#work.byteOffset);
  }
}
