import { normInf } from "../sparse/mod.ts";

/** GMRES's least-squares problem min ‖βe₁ − Hy‖₂, kept triangular by Givens rotations. */
export class HessenbergQr {
  /** The columns taken so far. */
  size = 0;
  /** The triangle, packed by columns. */
  readonly entries: Float64Array;
  readonly #cosine: Float64Array;
  readonly #sine: Float64Array;
  readonly #rhs: Float64Array;

  constructor(capacity: number) {
    this.entries = new Float64Array(capacity * (capacity + 1) / 2);
    this.#cosine = new Float64Array(capacity);
    this.#sine = new Float64Array(capacity);
    this.#rhs = new Float64Array(capacity + 1);
  }

  /** Where in `entries` the caller writes the next column, down to its diagonal. */
  get nextColumn(): number {
    return this.size * (this.size + 1) / 2;
  }

  /** The least value of ‖βe₁ − Hy‖₂. */
  get residualNorm(): number {
    return Math.abs(this.#rhs[this.size]);
  }

  /** Starts again with no columns. */
  reset(beta: number): void {
    this.size = 0;
    this.#rhs[0] = beta;
  }

  /** Takes the next column, unless it depends on the earlier ones to working precision. */
  addColumn(subdiagonal: number): boolean {
    const h = this.entries, c = this.#cosine, s = this.#sine, g = this.#rhs;
    const k = this.size, at = this.nextColumn;
    for (let i = 0; i < k; i++) {
      const top = h[at + i], bottom = h[at + i + 1];
      h[at + i] = c[i] * top + s[i] * bottom;
      h[at + i + 1] = c[i] * bottom - s[i] * top;
    }
    const diagonal = Math.hypot(h[at + k], subdiagonal);
    if (!(diagonal > 4 * Number.EPSILON * normInf(h, at, at + k))) return false;
    c[k] = h[at + k] / diagonal;
    s[k] = subdiagonal / diagonal;
    h[at + k] = diagonal;
    g[k + 1] = -s[k] * g[k];
    g[k] *= c[k];
    this.size++;
    return true;
  }

  /** The minimiser y, in the first `size` places. Call {@linkcode reset} afterwards. */
  solve(): Float64Array {
    const h = this.entries, y = this.#rhs;
    for (let k = this.size - 1; k >= 0; k--) {
      const at = k * (k + 1) / 2, yk = y[k] /= h[at + k];
      for (let i = 0; i < k; i++) y[i] -= h[at + i] * yk;
    }
    return y;
  }
}
