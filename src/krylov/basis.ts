import {
  axpy,
  axpy4,
  dot,
  dot4,
  scaleVector,
  type Vector,
  type Workspace,
} from "../kernels/mod.ts";

/**
 * A Krylov basis with modified Gram-Schmidt, four vectors to a pass over memory. Within a group
 * the coefficients are corrected by the group's own inner products, which makes the result that of
 * the one-at-a-time method (Świrydowicz et al., "Low synchronization Gram-Schmidt and GMRES", 2021).
 */
export class Basis {
  readonly vectors: readonly Vector[];
  /** gram[4j + s] = v_jᵀv_i for the s-th vector v_i of j's group, i < j. */
  readonly #gram: Float64Array;
  readonly #four: Vector;

  constructor(readonly space: Workspace, n: number, size: number) {
    this.vectors = Array.from({ length: size }, () => space.uninitializedVector(n));
    this.#gram = new Float64Array(4 * size);
    this.#four = space.uninitializedVector(4);
  }

  /**
   * Makes w orthogonal to the first `count` vectors, with the coefficients in h[at…]. `count` must
   * go up by one from call to call, or start again at 1.
   */
  orthogonalize(w: Vector, count: number, h: Float64Array, at: number): void {
    const { space, vectors: v } = this, gram = this.#gram, four = this.#four;
    if (count % 4 === 0) this.#completeGroup(count - 4);
    let first = 0;
    for (; first + 4 <= count; first += 4) {
      dot4(space, v, first, w, four);
      for (let s = 0; s < 4; s++) {
        let coefficient = four[s];
        for (let t = 0; t < s; t++) coefficient -= gram[4 * (first + s) + t] * h[at + first + t];
        h[at + first + s] = coefficient;
        four[s] = -coefficient;
      }
      axpy4(space, v, first, four, w);
    }
    for (let j = first; j < count; j++) axpy(space, -(h[at + j] = dot(space, v[j], w)), v[j], w);
  }

  /** w = Σ y[j] · v_j over j < count. */
  combine(y: Float64Array, count: number, w: Vector): void {
    const { space, vectors: v } = this, four = this.#four;
    scaleVector(space, y[0], v[0], w);
    let j = 1;
    for (; j + 4 <= count; j += 4) {
      for (let s = 0; s < 4; s++) four[s] = y[j + s];
      axpy4(space, v, j, four, w);
    }
    for (; j < count; j++) axpy(space, y[j], v[j], w);
  }

  #completeGroup(first: number): void {
    const { space, vectors: v } = this;
    for (let j = first + 1; j < first + 4; j++) {
      for (let i = first; i < j; i++) this.#gram[4 * j + i - first] = dot(space, v[j], v[i]);
    }
  }
}
