/** The words that tables use for how a trial ended. */
import { type Outcome, OUTCOMES } from "../outcome.ts";
import { plain } from "./sheet.ts";

const SYNONYMS: readonly (readonly [Outcome, string])[] = [
  ["converged", "solved success successful succeeded ok optimal true yes y pass passed c"],
  ["failed", "fail fails failure false no n f d error diverged unsolved breakdown dnf"],
  ["failed", "nan inf infinity na null none"],
  ["not-converged", "maxit maxiter maxiterations stagnated"],
  ["timeout", "timedout timelimit"],
  ["out-of-memory", "oom"],
  ["crashed", "crash"],
  ["missing", "notrun skip skipped"],
];

const WORDS = new Map<string, Outcome>([
  ...OUTCOMES.map((outcome) => [plain(outcome), outcome] as const),
  ...SYNONYMS.flatMap(([outcome, words]) => words.split(" ").map((w) => [w, outcome] as const)),
]);

/** The outcome that a word stands for, if it is a known one. */
export function outcomeOfWord(word: string): Outcome | undefined {
  return WORDS.get(plain(word));
}

/** The outcome that stands in place of a cost, as an empty cell, a dash, `NaN` or `timeout` do. */
export function outcomeInPlaceOfCost(cell: string): Outcome | undefined {
  if (/^[-–—∞†‡*]*$/.test(cell)) return "failed";
  const outcome = outcomeOfWord(cell);
  return outcome === "converged" ? undefined : outcome;
}
