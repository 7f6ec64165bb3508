import { type Csr, diagonal, identityOrder } from "../sparse/mod.ts";

/**
 * The block reordering of Chow and Saad (1997): the unknowns with a zero on the diagonal go last,
 * where fill has reached their pivots. Both groups keep their order.
 */
export function constraintsLastOrder(a: Csr): Int32Array {
  const d = diagonal(a), all = identityOrder(a.rows), order = new Int32Array(a.rows);
  const free = all.filter((i) => d[i] !== 0);
  order.set(free);
  order.set(all.filter((i) => d[i] === 0), free.length);
  return order;
}
