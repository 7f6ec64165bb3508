/** ILUC: N. Li, Y. Saad and E. Chow, "Crout versions of ILU for general sparse matrices" (2002). */
import { z } from "zod";
import { type Csr, dropZeros, nnz, transpose } from "../../sparse/mod.ts";
import { definePreconditioner } from "../method.ts";
import { CroutFactor } from "../shared/crout_factor.ts";
import { entryLimit } from "../shared/fill_limit.ts";
import { luPreconditioner } from "../shared/lu.ts";
import { checkPivot } from "../shared/pivot.ts";
import { SparseAccumulator } from "../shared/sparse_accumulator.ts";
import { Compensation } from "./compensation.ts";
import { diagonalOnward } from "./diagonal_onward.ts";
import { InverseNorms } from "./inverse_norms.ts";
import { PackedVector } from "./packed_vector.ts";

const schema = z.strictObject({
  lfil: z.int().min(0).default(30)
    .describe("The most entries in a column of L, and in a row of U, besides the pivot"),
  fill: z.number().min(0).default(0).describe("If above 0, replaces lfil by fill · nnz/2n"),
  droptol: z.number().min(0).default(1e-3).describe("The drop tolerance"),
  dropping: z.enum(["standard", "inverse"]).default("standard")
    .describe(
      "Weigh entries against their row or column of A, or by the norms of the inverse factors",
    ),
  estimator: z.enum(["simple", "improved"]).default("simple")
    .describe("How inverse dropping estimates those norms; improved looks at the later rows too"),
  compensation: z.enum(["none", "row", "column"]).default("none")
    .describe("Add what is dropped to the pivots, so that L·U keeps these sums of A"),
});

type IlucOptions = z.output<typeof schema>;

/** Algorithm 2.2, with the dropping rules of section 3 and the compensation of section 4. */
export const iluc = definePreconditioner({
  name: "iluc",
  summary: "Crout incomplete LU, with standard or inverse-based dropping (Li, Saad and Chow 2002)",
  options: schema,
  principal: ["droptol", "dropping"],
  setup(stored, options, space) {
    const a = dropZeros(stored), n = a.rows, pivots = new Float64Array(n);
    const u = new Triangle(a, options), l = new Triangle(transpose(a), options);
    const compensation = new Compensation(n, options.compensation, u.kept, l.kept);
    for (let k = 0; k < n; k++) {
      u.update(k, l.factor);
      l.update(k, u.factor);
      const computed = u.work.get(k), size = Math.abs(computed);
      if (options.dropping === "standard") {
        u.drop(meanMagnitude(u.a, k, true));
        l.drop(meanMagnitude(l.a, k, false));
      } else {
        // U holds the pivots, so its inverse can be small; the paper's figures count that as 1.
        u.drop(Math.min(1, size / u.inverseNorms.estimate(k)));
        l.drop(size / l.inverseNorms.estimate(k));
      }
      const pivot = pivots[k] = computed + compensation.next(k);
      checkPivot(k, pivot, u.work.has(k));
      l.kept.divide(pivot);
      l.store(k, 1);
      u.store(k, pivot);
    }
    const lower = space.copyMatrix(transpose(l.factor));
    return luPreconditioner({ lower, upper: space.copyMatrix(u.factor), pivots }, space);
  },
});

/** The making of U from the rows of A, or equally of Lᵀ from the rows of Aᵀ. */
class Triangle {
  readonly factor: CroutFactor;
  readonly work: SparseAccumulator;
  /** The entries of `work` off the diagonal. */
  readonly kept: PackedVector;
  readonly inverseNorms: InverseNorms;
  readonly #limit: number;

  constructor(readonly a: Csr, readonly options: IlucOptions) {
    const n = a.rows;
    this.#limit = entryLimit(a, options);
    this.factor = new CroutFactor(n, n, Math.min(this.#limit * n, 6 * nnz(a)));
    this.work = new SparseAccumulator(n);
    this.kept = new PackedVector(n);
    this.inverseNorms = new InverseNorms(n, options.estimator === "improved");
  }

  /** work = row k of the Schur complement, from its diagonal on. */
  update(k: number, other: CroutFactor): void {
    const { a, work } = this;
    work.clear();
    work.addScaled(1, a, diagonalOnward(a, k), a.rowStart[k + 1]);
    this.factor.subtractRows(work, other, k);
    this.kept.gather(work, k);
  }

  /** Keeps the largest of the entries above droptol · scale. */
  drop(scale: number): void {
    this.kept.drop(this.options.droptol * scale, this.#limit);
  }

  /** Makes `kept` row k of the factor, whose diagonal entry is `diagonal`. */
  store(k: number, diagonal: number): void {
    const { kept, factor } = this;
    if (this.options.dropping === "inverse") this.inverseNorms.add(k, kept, diagonal);
    factor.advance(k);
    factor.append(k, kept.index, kept.values, kept.count);
  }
}

/**
 * The mean magnitude in row k of A from the diagonal on. The diagonal always counts as a place,
 * but its value only if asked. This is the "norm" that gives the paper's fill ratios.
 */
function meanMagnitude(a: Csr, k: number, withDiagonal: boolean): number {
  let sum = 0, places = 1;
  for (let p = diagonalOnward(a, k); p < a.rowStart[k + 1]; p++) {
    const offDiagonal = a.colIndex[p] !== k;
    if (offDiagonal) places++;
    if (offDiagonal || withDiagonal) sum += Math.abs(a.values[p]);
  }
  return sum / places;
}
