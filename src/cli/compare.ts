import { compareRuns, regressionOptionsOf } from "../analysis/compare.ts";
import { InputError } from "../base/errors.ts";
import { COMPARISON_FORMATS, formatComparison } from "../report/comparison/mod.ts";
import { findRun, loadRun } from "../store/mod.ts";
import type { RunRecord } from "../sweep/records.ts";
import { defineCommand, EXIT } from "./command.ts";
import { print } from "./output.ts";
import { DATABASE_FLAG, DEFAULT_DATABASE, storedRuns } from "./stored_runs.ts";

export default defineCommand({
  usage: "[BASE] [RUN]",
  operands: [0, 2],
  description: `Lists what changed between two runs, and exits with 1 if anything regressed.
Runs are named by id or label. RUN is the last run by default, and BASE the one before it.
Thresholds and accepted failures come from the "regression" key of RUN's pipeline.`,
  flags: {
    db: DATABASE_FLAG,
    format: { choices: COMPARISON_FORMATS, help: "How to print the comparison (default text)" },
    times: {
      choices: ["same-machine", "always", "never"],
      help: "When to compare times (default: the pipeline's regression.compareTimes)",
    },
    all: { help: "Do not cut long tables short" },
  },
  examples: [
    "matsweep compare",
    "matsweep compare v1.4 --format markdown",
    "matsweep compare main my-branch --times always --format junit > regressions.xml",
  ],
  async run(names, { db = DEFAULT_DATABASE, format, times, all }) {
    const [base, run] = choose(await storedRuns(db), names);
    const options = regressionOptionsOf(run);
    const comparison = compareRuns(await loadRun(db, base.id), await loadRun(db, run.id), {
      ...options,
      compareTimes: times ?? options.compareTimes,
    });
    print(formatComparison(comparison, format, all ? Infinity : undefined));
    return comparison.passed ? EXIT.done : EXIT.regression;
  },
});

function choose(runs: readonly RunRecord[], names: readonly string[]): [RunRecord, RunRecord] {
  if (names.length === 2) return [findRun(runs, names[0]), findRun(runs, names[1])];
  const run = runs[runs.length - 1], earlier = runs.slice(0, -1);
  if (earlier.length === 0) {
    throw new InputError("only one run is stored, and a comparison needs two");
  }
  if (names.length === 0) return [earlier[earlier.length - 1], run];
  // Under a label that every night's run has, the baseline is the one before the last.
  const isShared = earlier.some(({ label }) => label === names[0]);
  const base = findRun(isShared ? earlier : runs, names[0]);
  if (base !== run) return [base, run];
  throw new InputError(`"${names[0]}" is the last run; name a baseline first, then the run`);
}
