/** COLAMD: T. Davis, J. Gilbert, S. Larimore and E. Ng (2004). */
import { denseRows, type Pattern, transposePattern, withoutLines } from "./graph.ts";
import { minimumDegreeOrder } from "./minimum_degree.ts";

/**
 * A column order that keeps the Cholesky factor of AᵀA sparse, and so L and U under any row
 * exchanges. Each row is a clique of AᵀA. Dense rows are ignored, and dense columns go last.
 */
export function colamdOrder(a: Pattern): Int32Array {
  const columns = transposePattern(a), postponed = denseRows(columns);
  const rows = withoutLines(a, new Uint8Array(a.rows), postponed), ignored = denseRows(rows);
  return minimumDegreeOrder({
    lists: withoutLines(columns, postponed, ignored),
    cliques: withoutLines(rows, ignored, new Uint8Array(a.cols)),
    postponed,
  });
}
