import { type Csr, identityOrder, scale } from "../sparse/mod.ts";
import { norm2Scales } from "./norm2_scaling.ts";
import type { PreprocessOptions } from "./options.ts";
import type { Transform } from "./transform.ts";

/**
 * Matches, scales and orders a square A, in that order; undefined if the options ask for none of
 * these. With `symmetric`, a symmetric A stays exactly symmetric. Transposing is the caller's part.
 */
export function preprocess(
  a: Csr,
  options: PreprocessOptions,
  symmetric: boolean,
): Transform | undefined {
  if (
    options.matching || options.ordering !== "natural" ||
    !["none", "norm2"].includes(options.scaling) || (symmetric && options.scaling !== "none")
  ) {
    throw new Error("only 2-norm scaling is available");
  }
  if (options.scaling === "none") return undefined;
  const { rowScale, colScale } = norm2Scales(a), order = identityOrder(a.rows);
  return {
    matrix: scale(a, rowScale, colScale),
    rowOrder: order,
    colOrder: order,
    rowScale,
    colScale,
  };
}
