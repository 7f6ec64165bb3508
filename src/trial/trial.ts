import { WorkspaceFullError } from "../kernels/mod.ts";
import { isSymmetric } from "../sparse/mod.ts";
import { BUILT_IN, type Catalog, type Configuration, lookUp } from "./configuration.ts";
import { execute, type Execution } from "./execute.ts";
import { blankResult, type TrialResult } from "./result.ts";
import type { Session } from "./session.ts";
import {
  type Sample,
  type TimingOptions,
  timingSchema,
  wantsAnother,
  withSamples,
} from "./timing.ts";

/** A first pass shorter than this mostly measures cold caches, and is cheap to throw away. */
const DISCARD_BELOW_SECONDS = 0.002;

/** How to run a trial. */
export interface TrialOptions {
  readonly timing?: TimingOptions;
  readonly catalog?: Catalog;
  /** Called before each pass after the first, with the result as it would stand without it. */
  readonly beforeRepeat?: (sofar: TrialResult) => void;
}

/** One pass of a configuration, whose arrays stay in the session's workspace. */
export function executeConfiguration(
  session: Session,
  configuration: Configuration,
  catalog: Catalog = BUILT_IN,
): Execution {
  const { method, options } = lookUp(catalog.preconditioners, configuration.preconditioner);
  const solver = lookUp(catalog.solvers, configuration.solver);
  return "setup" in method
    ? execute(session, { method, options, preprocess: configuration.preprocess }, solver)
    : method.execute(session, options, solver);
}

/** Why the configuration cannot be run on the session's problem, if it cannot. */
export function unsupportedReason(
  session: Session,
  configuration: Configuration,
  catalog: Catalog = BUILT_IN,
): string | undefined {
  const picky = [
    lookUp(catalog.preconditioners, configuration.preconditioner).method,
    lookUp(catalog.solvers, configuration.solver).method,
  ].find((method) => method.symmetric);
  if (!picky || isSymmetric(session.problem.a)) return undefined;
  const scaled = session.problem.options.scaling === "none" ? "" : ", also after problem.scaling";
  return `${picky.name} needs a symmetric matrix${scaled}`;
}

/** Runs one configuration on one problem in this process: verified, classified and timed. */
export function runTrial(
  session: Session,
  configuration: Configuration,
  options: TrialOptions = {},
): TrialResult {
  const { timing = timingSchema.parse({}), catalog, beforeRepeat } = options;
  const reason = unsupportedReason(session, configuration, catalog);
  if (reason) return blankResult("unsupported", reason);

  const { space } = session, mark = space.mark();
  const pass = (): Execution => {
    space.release(mark);
    return executeConfiguration(session, configuration, catalog);
  };
  const timesOf = ({ setupSeconds, solveSeconds }: Execution): Sample => ({
    setupSeconds,
    solveSeconds,
  });
  try {
    const [verdict, first] = ((execution) => [execution.judge(), timesOf(execution)] as const)(
      pass(),
    );
    const tooShort = first.setupSeconds + first.solveSeconds < DISCARD_BELOW_SECONDS;
    const samples = [tooShort ? timesOf(pass()) : first];
    const result = (): TrialResult => withSamples({ ...verdict, timing: "measured" }, samples);
    while (wantsAnother(samples, timing)) {
      beforeRepeat?.(result());
      samples.push(timesOf(pass()));
    }
    return result();
  } catch (error) {
    if (isOutOfMemory(error)) return blankResult("out-of-memory", error.message);
    throw error;
  } finally {
    space.release(mark);
  }
}

/** Whether an allocation failed, in a workspace or for an ordinary typed array. */
export function isOutOfMemory(error: unknown): error is Error {
  return error instanceof WorkspaceFullError ||
    (error instanceof RangeError && /allocation failed/i.test(error.message));
}
