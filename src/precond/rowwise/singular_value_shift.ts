/** The block shift of Chow and Saad (1997), equation (9), on a two-sided Jacobi SVD. */
import { normInf } from "../../sparse/mod.ts";

/** Convergence is quadratic, so this bound is met only by a block that is not finite. */
const MAX_SWEEPS = 30;

/** Keeps the condition number of b × b blocks within 1/ratio. */
export class SingularValueShift {
  /** block = uᵀ·s·v throughout, with u and v orthogonal; s ends diagonal, of either sign. */
  readonly #s: Float64Array;
  readonly #u: Float64Array;
  readonly #v: Float64Array;

  constructor(readonly b: number, readonly ratio: number) {
    this.#s = new Float64Array(b * b);
    this.#u = new Float64Array(b * b);
    this.#v = new Float64Array(b * b);
  }

  /** Raises to ratio·σ₁ the smaller singular values of the leading part. Says if there were any. */
  apply(block: Float64Array, size: number): boolean {
    const { b } = this, s = this.#s, u = this.#u, v = this.#v;
    this.#decompose(block, size);
    const floor = this.ratio * normInf(s);
    let shifted = false;
    for (let k = 0; k < size; k++) {
      const sigma = s[k * b + k];
      if (!(Math.abs(sigma) < floor)) continue;
      const raise = (sigma < 0 ? -floor : floor) - sigma;
      for (let r = 0; r < size; r++) {
        for (let c = 0; c < size; c++) block[r * b + c] += raise * u[k * b + r] * v[k * b + c];
      }
      shifted = true;
    }
    return shifted;
  }

  #decompose(block: Float64Array, size: number): void {
    const { b } = this, s = this.#s, negligible = Number.EPSILON * normInf(block);
    s.set(block);
    this.#u.fill(0);
    this.#v.fill(0);
    for (let k = 0; k < size; k++) this.#u[k * b + k] = this.#v[k * b + k] = 1;
    for (let sweep = 0, rotated = true; rotated && sweep < MAX_SWEEPS; sweep++) {
      rotated = false;
      for (let p = 0; p < size; p++) {
        for (let q = p + 1; q < size; q++) {
          if (Math.abs(s[p * b + q]) + Math.abs(s[q * b + p]) <= negligible) continue;
          this.#annihilate(p, q);
          rotated = true;
        }
      }
    }
  }

  /** Zeroes s[p][q] and s[q][p]. A 2 × 2 matrix is a scaled rotation plus a scaled reflection. */
  #annihilate(p: number, q: number): void {
    const { b } = this, s = this.#s;
    const pp = s[p * b + p], pq = s[p * b + q], qp = s[q * b + p], qq = s[q * b + q];
    const rotation = smallAngle(qp - pq, pp + qq), reflection = smallAngle(qp + pq, pp - qq);
    const left = (reflection + rotation) / 2, right = (reflection - rotation) / 2;
    rotate(s, p * b, q * b, 1, b, left);
    rotate(this.#u, p * b, q * b, 1, b, left);
    rotate(s, p, q, b, b, right);
    rotate(this.#v, p * b, q * b, 1, b, right);
    s[p * b + q] = s[q * b + p] = 0;
  }
}

function smallAngle(sine: number, cosine: number): number {
  return sine === 0 ? 0 : Math.atan(sine / cosine);
}

/** Rotates the two lines of `count` entries, `step` apart, that start at p and q. */
function rotate(
  x: Float64Array,
  p: number,
  q: number,
  step: number,
  count: number,
  angle: number,
): void {
  const cos = Math.cos(angle), sin = Math.sin(angle);
  for (let k = 0; k < count; k++, p += step, q += step) {
    const first = x[p];
    x[p] = cos * first + sin * x[q];
    x[q] = cos * x[q] - sin * first;
  }
}
