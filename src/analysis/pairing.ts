/** Matches the trials of two runs by matrix and configuration. */
import { type RunData, trialKey, type TrialRecord } from "../sweep/records.ts";
import type { TrialName } from "./comparison.ts";

/** One trial in both runs. */
export interface Pair extends TrialName {
  readonly base: TrialRecord;
  readonly run: TrialRecord;
}

/** The trials of two runs, sorted by whether they can be compared. */
export interface Pairing {
  readonly pairs: readonly Pair[];
  readonly added: readonly TrialRecord[];
  readonly removed: readonly TrialRecord[];
  /** Matrices whose content differs, and whose trials are therefore not paired. */
  readonly changedMatrices: readonly string[];
}

/** Pairs the trials, in the order of `run`'s configurations and then of the matrices' names. */
export function pairTrials(base: RunData, run: RunData): Pairing {
  const hashes = new Map(base.matrices.map(({ name, properties }) => [name, properties?.hash]));
  const changed = new Set(
    run.matrices
      .filter(({ name, properties: now }) => now && (hashes.get(name) ?? now.hash) !== now.hash)
      .map(({ name }) => name),
  );
  const unmatched = new Map(inOrder(base).map((trial) => [trialKey(trial), trial]));
  const pairs: Pair[] = [], added: TrialRecord[] = [];
  for (const trial of inOrder(run)) {
    const { matrix, config } = trial, key = trialKey(trial), earlier = unmatched.get(key);
    unmatched.delete(key);
    if (!earlier) added.push(trial);
    else if (!changed.has(matrix)) pairs.push({ matrix, config, base: earlier, run: trial });
  }
  return { pairs, added, removed: [...unmatched.values()], changedMatrices: [...changed].sort() };
}

/** The matrix and the configuration alone. */
export function nameOf({ matrix, config }: TrialName): TrialName {
  return { matrix, config };
}

function inOrder({ configs, trials }: RunData): TrialRecord[] {
  const place = new Map(configs.map(({ name }, index) => [name, index]));
  return trials.toSorted((a, b) =>
    (place.get(a.config) ?? 0) - (place.get(b.config) ?? 0) || (a.matrix < b.matrix ? -1 : 1)
  );
}
