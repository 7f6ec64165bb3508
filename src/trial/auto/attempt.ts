import type { Iteration } from "../../krylov/iteration.ts";
import type { StopReason } from "../../krylov/method.ts";
import { preprocessSchema } from "../../preprocess/options.ts";
import { execute, type Execution, type SolveControl, type SolverChoice } from "../execute.ts";
import type { Session } from "../session.ts";
import type { Plan } from "./remedies.ts";

/** An attempt that has been timed but not yet judged. */
export interface Run {
  readonly plan: Plan;
  readonly execution: Execution;
  /** Whether the solver says so, which costs nothing to learn. */
  readonly claimsSuccess: boolean;
  /** The solver's residual norm after each step, in the session's units. */
  readonly estimates: readonly number[];
}

/** Carries out a plan, with the preprocessing that its method has by default. */
export function runPlan(
  session: Session,
  plan: Plan,
  solver: SolverChoice,
  control: SolveControl,
): Run {
  let claimsSuccess = false, estimates: readonly number[] = [];
  function solve(iteration: Iteration, options: Record<string, unknown>): StopReason {
    const stopReason = solver.method.solve(iteration, options);
    claimsSuccess = stopReason === "converged";
    estimates = iteration.estimates;
    return stopReason;
  }
  const { method } = plan;
  const recipe = {
    method,
    options: method.options.parse(plan.options),
    preprocess: preprocessSchema.parse(method.preprocess ?? {}),
  };
  const watched = { ...solver, method: { ...solver.method, solve } };
  const execution = execute(session, recipe, watched, control);
  return { plan, execution, claimsSuccess, estimates };
}
