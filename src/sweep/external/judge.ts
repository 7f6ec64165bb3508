/** The verdict on an external solver's run, which rests on its solution and not on its word. */
import { InputError } from "../../base/errors.ts";
import { formatNumber } from "../../base/units.ts";
import { readVectorFile } from "../../formats/mod.ts";
import { classify } from "../../trial/classify.ts";
import { type Problem, relativeResidual } from "../../trial/problem.ts";
import { blankResult, type TrialResult } from "../../trial/result.ts";
import { describeExit } from "../processes.ts";
import type { CommandOutcome } from "./run_command.ts";
import { readSelfReport, type SelfReport } from "./self_report.ts";

/** The result of one run that stayed within its limits, timed by that run alone. */
export async function judgeRun(
  problem: Problem,
  outcome: CommandOutcome,
  files: { solution: string; report: string },
): Promise<TrialResult> {
  const { report, fault } = await readSelfReport(files.report);
  const notes = [
    outcome.status.success ? undefined : `the solver ${describeExit(outcome.status)}`,
    fault,
  ];
  const said = { claimedSuccess: report.converged ?? null, stderr: outcome.stderr };
  const message = (): string | null => notes.filter(Boolean).join("; ") || null;
  if (outcome.status.signal) return { ...blankResult("crashed", message()), ...said };
  if (report.zeroPivot) {
    return { ...blankResult("zero-pivot", message()), ...said, ...times(report, outcome, notes) };
  }

  const residual = await residualOf(problem, files.solution);
  if (typeof residual === "string") {
    notes.push(report.converged ? `it claimed success, but ${residual}` : residual);
    return { ...blankResult("crashed", message()), ...said };
  }
  const { condest = null, invPivot = null, maxEntry = null, iterations = null } = report;
  // Without 1/pivot, a large condest cannot be put down to either cause.
  const judgeable = condest !== null &&
    (invPivot !== null || condest <= problem.options.condestThreshold);
  const verdict = classify(
    residual,
    judgeable ? { condest, invPivot: invPivot ?? 0 } : undefined,
    problem.options,
  );
  if (report.converged && verdict.status !== "converged") {
    notes.push(
      `the solver claimed success, but the recomputed residual is ${formatNumber(residual)}`,
    );
  }
  if ((iterations ?? 0) > problem.options.maxIterations) {
    notes.push("it took more than problem.maxIterations");
  }
  const timed = times(report, outcome, notes);
  return {
    ...blankResult(verdict.status, message()),
    ...verdict,
    ...said,
    ...timed,
    condest,
    invPivot,
    maxEntry,
    iterations,
    matvecs: report.matvecs ?? null,
    fill: report.fill ?? null,
    details: report.details ?? {},
  };
}

/** The recomputed residual, or why there is none. */
async function residualOf(problem: Problem, path: string): Promise<number | string> {
  const n = problem.a.rows, info = await Deno.stat(path).catch(() => undefined);
  if (!info?.isFile) return "it wrote no solution";
  if (info.size > 2 ** 20 + 400 * n) return `its solution file is far too large for ${n} numbers`;
  try {
    const x = await readVectorFile(path);
    return x.length === n
      ? relativeResidual(problem, x)
      : `its solution has ${x.length} entries, not ${n}`;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    if (/ is (NaN|infinite)/.test(error.reason)) return Infinity;
    return `its solution is malformed${
      error.place?.line ? ` at line ${error.place.line}` : ""
    }: ${error.reason}`;
  }
}

function times(
  report: SelfReport,
  { seconds }: CommandOutcome,
  notes: (string | undefined)[],
): Partial<TrialResult> {
  const { setupSeconds = null, solveSeconds = null } = report;
  if (solveSeconds !== null || (report.zeroPivot && setupSeconds !== null)) {
    const totalSeconds = (setupSeconds ?? 0) + (solveSeconds ?? 0);
    if (totalSeconds <= seconds) {
      return { timing: "reported", setupSeconds, solveSeconds, totalSeconds };
    }
    notes.push("the times that it reported exceed its wall time, which is used instead");
  }
  return { timing: "wall", totalSeconds: seconds };
}
