/** A first call is up to a hundred times slower than a later one, until V8 has compiled it. */
import { seededRandom } from "../base/random.ts";
import { type Csr, fromDense } from "../sparse/mod.ts";
import type { Catalog, Configuration } from "./configuration.ts";
import { poseProblem } from "./problem.ts";
import { problemSchema } from "./problem_options.ts";
import { openSession, type Session } from "./session.ts";
import { executeConfiguration, unsupportedReason } from "./trial.ts";

const MIN_ROUNDS = 4;
const MAX_SECONDS = 0.5;
/** Warm-up ends after this many rounds in a row that were not clearly the fastest so far. */
const STEADY_ROUNDS = 3;

let sessions: Session[] | undefined;

/** Runs a configuration on small generated matrices until it stops getting faster. */
export function warmUp(configuration: Configuration, catalog: Catalog): void {
  const options = problemSchema.parse({ maxIterations: 60 });
  sessions ??= [[true, 1], [true, 0], [false, 1], [false, 0]].map(([symmetric, dominance]) =>
    openSession(poseProblem(practiceMatrix(Boolean(symmetric), Number(dominance)), options))
  );
  const usable = sessions.filter((session) => !unsupportedReason(session, configuration, catalog));
  const deadline = performance.now() + 1000 * MAX_SECONDS;
  for (
    let round = 0, steady = 0, best = Infinity;
    round < MIN_ROUNDS || steady < STEADY_ROUNDS;
    round++
  ) {
    const started = performance.now();
    if (started > deadline) return;
    for (const session of usable) practise(session, configuration, catalog);
    const elapsed = performance.now() - started;
    steady = elapsed < 0.9 * best || elapsed > 1.5 * best ? 0 : steady + 1;
    best = Math.min(best, elapsed);
  }
}

function practise(session: Session, configuration: Configuration, catalog: Catalog): void {
  const mark = session.space.mark();
  try {
    executeConfiguration(session, configuration, catalog).judge();
  } catch {
    // A user's method may refuse these matrices. If it is broken, its trials will say so.
  } finally {
    session.space.release(mark);
  }
}

/** A grid with some long links. With no dominance it has zero and small pivots to deal with. */
function practiceMatrix(symmetric: boolean, dominance: number): Csr {
  const side = 12, n = side * side, random = seededRandom(side);
  const a = Array.from({ length: n }, () => new Array<number>(n).fill(0));
  for (let i = 0; i < n; i++) {
    for (const j of [i - 1, i - side, i % 5 === 0 ? Math.floor(random() * i) : -1]) {
      if (j < 0) continue;
      a[i][j] = -random();
      a[j][i] = symmetric ? a[i][j] : random() < 0.8 ? 10 ** (-4 * random()) : 0;
    }
    a[i][i] = 3 * dominance + (i % 7 === 6 ? 0 : 2 * random() - 1);
  }
  return fromDense(a);
}
