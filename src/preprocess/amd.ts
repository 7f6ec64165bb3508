/** AMD: P. Amestoy, T. Davis and I. Duff (1996). */
import { adjacency, denseRows, type Pattern, withoutLines } from "./graph.ts";
import { minimumDegreeOrder } from "./minimum_degree.ts";

/** An order that keeps the Cholesky factor of A + Aᵀ sparse. Dense rows and columns go last. */
export function amdOrder(a: Pattern): Int32Array {
  const graph = adjacency(a), postponed = denseRows(graph);
  return minimumDegreeOrder({ lists: withoutLines(graph, postponed, postponed), postponed });
}
