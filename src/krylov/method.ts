/** The interface of every solver, built in or a user's own. */
import type { z } from "zod";
import type { Method } from "../precond/method.ts";
import type { Iteration } from "./iteration.ts";

/** Why a solver returned. */
export type StopReason = "converged" | "limit" | "stagnation" | "breakdown" | "non-finite";

/** An iterative solver. */
export interface SolverMethod<Schema extends z.ZodObject = z.ZodObject> extends Method<Schema> {
  /**
   * Improves `iteration.x` in place, and leaves it finite. Returns "converged" only after
   * `iteration.residual` has come out at or below `iteration.target`.
   */
  solve(iteration: Iteration, options: z.output<Schema>): StopReason;
}

/** Infers the type of a solver's options from its schema. */
export function defineSolver<Schema extends z.ZodObject>(
  method: SolverMethod<Schema>,
): SolverMethod<Schema> {
  return method;
}
