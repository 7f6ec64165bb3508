import { gather, scatter, type Vector, type Workspace } from "../../kernels/mod.ts";
import { type Csr, normInf, transpose } from "../../sparse/mod.ts";
import { definePreconditioner, type Preconditioner } from "../method.ts";
import { Factorization } from "./factorization.ts";
import { type SupernodalOptions, supernodalSchema } from "./options.ts";
import { columnPostorder } from "./postorder.ts";

/** Li and Shao, "A supernodal approach to incomplete LU factorization with partial pivoting". */
export const supernodal = definePreconditioner({
  name: "supernodal",
  summary: "Supernodal ILUTP with area-based fill control (Li and Shao 2011)",
  options: supernodalSchema,
  principal: ["droptol", "fill"],
  preprocess: { matching: true, scaling: "max", ordering: "colamd" },
  setup,
});

function setup(a: Csr, options: SupernodalOptions, space: Workspace): Preconditioner {
  const columns = space.copyMatrix(transpose(a));
  const colOrder = space.copyIndices(columnPostorder(columns));
  const { factors, perturbedPivots, flops } = new Factorization(columns, colOrder, options, space);
  const y = space.uninitializedVector(a.rows);
  return {
    nonzeros: factors.lowerSize + factors.upperSize,
    details: { perturbedPivots, supernodes: factors.supernodes, flops },
    apply(r: Vector, z: Vector): void {
      gather(space, factors.rowOrder, null, r, y);
      factors.solve(y, false);
      scatter(space, colOrder, null, y, z);
    },
    applyTranspose(r: Vector, z: Vector): void {
      gather(space, colOrder, null, r, y);
      factors.solve(y, true);
      scatter(space, factors.rowOrder, null, y, z);
    },
    extremes: () => ({
      invPivot: normInf(factors.inversePivots),
      maxEntry: factors.largestEntry(),
    }),
  };
}
