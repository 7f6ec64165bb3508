import {
  matvec,
  norm,
  type ResidentCsr,
  residual,
  type Vector,
  type Workspace,
} from "../kernels/mod.ts";
import type { Preconditioner } from "../precond/method.ts";
import { accurateResidual } from "../sparse/mod.ts";

/** A preconditioned system in a workspace, and when to stop. */
export interface IterationOptions {
  readonly space: Workspace;
  readonly a: ResidentCsr;
  readonly m: Pick<Preconditioner, "apply">;
  readonly b: Vector;
  /** The initial guess, which the solver overwrites. */
  readonly x: Vector;
  /** The value of ‖b − Ax‖₂ to reach. */
  readonly target: number;
  readonly maxIterations: number;
  /** Asked after each step, with the residual norms so far; true ends the solve as the limit does. */
  readonly giveUp?: (estimates: readonly number[]) => boolean;
}

/** What a solver works on. It does the counting, so that all solvers are counted alike. */
export class Iteration {
  readonly space: Workspace;
  readonly x: Vector;
  readonly target: number;
  readonly maxIterations: number;
  /** Products with A so far, those for residuals included. */
  matvecs = 0;
  /** The solver's own residual norm after each step. */
  readonly estimates: number[] = [];
  readonly #options: IterationOptions;
  #givenUp = false;

  constructor(options: IterationOptions) {
    this.#options = options;
    this.space = options.space;
    this.x = options.x;
    this.target = options.target;
    this.maxIterations = options.maxIterations;
  }

  /** Whether no further step may be taken. */
  get exhausted(): boolean {
    return this.#givenUp || this.estimates.length >= this.maxIterations;
  }

  /** A work vector, to be written before it is read. */
  vector(): Vector {
    return this.space.uninitializedVector(this.x.length);
  }

  /** w = A·v. */
  multiply(v: Vector, w: Vector): void {
    this.matvecs++;
    matvec(this.space, this.#options.a, v, w);
  }

  /** z = M⁻¹r; z must not be r. */
  precondition(r: Vector, z: Vector): void {
    this.#options.m.apply(r, z);
  }

  /** r = b − A·x. Returns ‖r‖₂, which meets the target only if the exact residual does. */
  residual(r: Vector): number {
    const { space, a, b, x, target } = this.#options;
    this.matvecs++;
    const uncertainty = residual(space, a, x, b, r);
    const size = norm(space, r);
    if (!(size <= target) || size + uncertainty <= target) return size;
    accurateResidual(a, x, b, r);
    return norm(space, r);
  }

  /** Counts one step, which left a residual of about this norm. */
  step(estimate: number): void {
    this.estimates.push(estimate);
    this.#givenUp = this.#options.giveUp?.(this.estimates) ?? false;
  }
}
