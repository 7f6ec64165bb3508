/** The Crout factorization of one level, which defers the steps that would make it unstable. */
import { type Csr, nnz, transpose } from "../../sparse/mod.ts";
import { isZeroPivot } from "../method.ts";
import { keepLargest } from "../shared/keep_largest.ts";
import { SparseAccumulator } from "../shared/sparse_accumulator.ts";
import { DeferringFactor } from "./deferring_factor.ts";

/** What one level may keep and must defer. */
export interface LevelRules {
  readonly droptol: number;
  readonly bound: number;
  /** The most entries in each row of U, and in each column of L. */
  readonly rowCaps: Int32Array;
  readonly colCaps: Int32Array;
  /** The rows and columns from here on are deferred beforehand. */
  readonly candidates: number;
}

/** With `order` applied to both sides, [B F; E C] ≈ [L 0; Lₑ I]·[D 0; 0 S]·[U U_f; 0 I]. */
export interface PartialLdu {
  /** The eliminated steps, then the deferred ones. */
  readonly order: Int32Array;
  readonly position: Int32Array;
  readonly pivots: Float64Array;
  /** Lᵀ and U, without their unit diagonals. */
  readonly lowerT: Csr;
  readonly upper: Csr;
  /** Lₑᵀ and U_f. */
  readonly lowerCouplingT: Csr;
  readonly upperCoupling: Csr;
}

/** U by rows from A, or L by columns from Aᵀ: a step does the same to both. */
class Side {
  readonly factor: DeferringFactor;
  readonly #w: SparseAccumulator;
  readonly #kept: Float64Array;
  /** The partial sums of a solve with this factor, whose right-hand side of ±1 maximizes growth. */
  readonly #sums: Float64Array;

  constructor(readonly source: Csr, readonly caps: Int32Array) {
    const n = source.rows;
    this.factor = new DeferringFactor(n, nnz(source) + n);
    this.#w = new SparseAccumulator(n);
    this.#kept = new Float64Array(n);
    this.#sums = new Float64Array(n);
  }

  /** Estimates the 1-norm of row k of L⁻¹, or of column k of U⁻¹, from below. */
  inverseNorm(k: number): number {
    return 1 + Math.abs(this.#sums[k]);
  }

  /** Forms line k of the remaining matrix, and returns its diagonal entry. */
  form(k: number, across: Side, pivots: Float64Array): number {
    const w = this.#w, { rowStart, colIndex, values } = this.source;
    w.clear();
    for (let p = rowStart[k], end = rowStart[k + 1]; p < end; p++) {
      const j = colIndex[p];
      if (j >= k || pivots[j] === 0) w.add(j, values[p]);
    }
    this.factor.subtractRows(w, across.factor, k, pivots);
    return w.get(k);
  }

  /** The largest magnitude in the line just formed. */
  largest(): number {
    const { index, values, count } = this.#w;
    let largest = 0;
    for (let p = 0; p < count; p++) largest = Math.max(largest, Math.abs(values[index[p]]));
    return largest;
  }

  /** Divides the line by its pivot, drops what matters little to the inverse, and stores it. */
  accept(k: number, pivot: number, droptol: number): void {
    const { index, values, count: reached } = this.#w, kept = this.#kept, sums = this.#sums;
    const norm = this.inverseNorm(k), threshold = droptol * Math.abs(pivot) / norm;
    let count = 0;
    for (let p = 0; p < reached; p++) {
      const j = index[p], value = values[j];
      if (j === k || Math.abs(value) <= threshold) continue;
      index[count] = j;
      kept[count++] = value / pivot;
    }
    count = keepLargest(index, kept, count, this.caps[k]);
    const solution = sums[k] > 0 ? -norm : norm;
    for (let p = 0; p < count; p++) sums[index[p]] += kept[p] * solution;
    this.factor.eliminate(k);
    this.factor.append(k, index, kept, count);
  }
}

/** Factors as much of the scaled matrix `a`, whose rows need not be sorted, as the rules allow. */
export function partialLdu(a: Csr, rules: LevelRules): PartialLdu {
  const { droptol, bound, candidates } = rules;
  const u = new Side(a, rules.rowCaps), l = new Side(transpose(a), rules.colCaps);
  // A zero marks a deferred step.
  const pivots = new Float64Array(a.rows);
  for (let k = 0; k < a.rows; k++) {
    const pivot = pivots[k] = k < candidates ? safePivot(k, l, u, pivots, bound) : 0;
    if (pivot === 0) {
      u.factor.defer(k);
      l.factor.defer(k);
    } else {
      u.accept(k, pivot, droptol);
      l.accept(k, pivot, droptol);
    }
  }
  return splitBlocks(l.factor, u.factor, pivots);
}

/**
 * Forms row and column k and returns their pivot, or 0 if it would take an inverse norm, a
 * multiplier or its own reciprocal past the bound.
 */
function safePivot(k: number, l: Side, u: Side, pivots: Float64Array, bound: number): number {
  if (u.inverseNorm(k) > bound || l.inverseNorm(k) > bound) return 0;
  const pivot = u.form(k, l, pivots), limit = Math.abs(pivot) * bound;
  if (isZeroPivot(pivot) || !(limit >= Math.max(1, u.largest()))) return 0;
  l.form(k, u, pivots);
  return limit >= l.largest() ? pivot : 0;
}

function splitBlocks(l: DeferringFactor, u: DeferringFactor, byStep: Float64Array): PartialLdu {
  const n = byStep.length, order = new Int32Array(n), position = new Int32Array(n);
  let m = 0;
  for (let k = 0; k < n; k++) if (byStep[k] !== 0) order[position[k] = m++] = k;
  for (let k = 0, at = m; k < n; k++) if (byStep[k] === 0) order[position[k] = at++] = k;
  const kept = order.subarray(0, m), pivots = new Float64Array(m);
  for (let i = 0; i < m; i++) pivots[i] = byStep[kept[i]];
  return {
    order,
    position,
    pivots,
    lowerT: l.leadingBlock(kept, position),
    upper: u.leadingBlock(kept, position),
    lowerCouplingT: l.couplingBlock(kept, position),
    upperCoupling: u.couplingBlock(kept, position),
  };
}
