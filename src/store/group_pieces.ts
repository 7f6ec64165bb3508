/** Decides which pieces are parts of one sweep. */
import type { Piece } from "./pieces.ts";

const startOf = ({ run }: Piece) => Date.parse(run.startedAt);
const byStart = (a: Piece, b: Piece) => startOf(a) - startOf(b);

/** The pieces of each sweep, oldest first; pieces that started together keep their order. */
export function groupPieces(pieces: readonly Piece[]): Piece[][] {
  const sorted = pieces.toSorted(byStart);
  const whole = sorted.filter(({ shards }) => shards.length === 0);
  const plans = Map.groupBy(
    sorted.filter(({ shards }) => shards.length > 0),
    ({ run, shards }) => `${shards[0].count} ${run.planId}`,
  );
  return [
    ...Map.groupBy(whole, ({ run }) => run.id).values(),
    ...[...plans.values()].flatMap((ofPlan) => joinNeighbours(groupCopies(ofPlan))),
  ].sort(([a], [b]) => byStart(a, b));
}

/** Puts together the pieces that hold the very same shard. */
function groupCopies(pieces: readonly Piece[]): Piece[][] {
  const groupOf = new Map<string, Piece[]>();
  for (const piece of pieces) {
    const met = new Set(piece.shards.map(({ shardId }) => groupOf.get(shardId) ?? []));
    const group = [...[...met].flat(), piece].sort(byStart);
    for (const { shardId } of group.flatMap(({ shards }) => shards)) groupOf.set(shardId, group);
  }
  return [...new Set(groupOf.values())].sort(([a], [b]) => byStart(a, b));
}

/**
 * A nightly sweep has the same plan every night, so the plan alone does not tell whose a shard is.
 * Groups that follow each other in time are joined, the closest first, wherever they fit.
 */
function joinNeighbours(groups: Piece[][]): Piece[][] {
  const gaps = groups.slice(1)
    .map((later, k) => ({ later, gap: byStart(later[0], groups[k][0]) }))
    .sort((a, b) => a.gap - b.gap);
  for (const { later } of gaps) {
    const k = groups.indexOf(later);
    if (!fits(groups[k - 1], later)) continue;
    groups[k - 1].push(...later);
    groups.splice(k, 1);
  }
  return groups;
}

/** Whether both ran the same code, and `later` repeats no shard that `earlier` had finished. */
function fits(earlier: readonly Piece[], later: readonly Piece[]): boolean {
  const runs = [...earlier, ...later].map(({ run }) => run);
  const commits = new Set(runs.flatMap(({ gitCommit }) => gitCommit?.replace(/-dirty$/, "") ?? []));
  const versions = new Set(runs.map(({ version }) => version));
  const finished = finishedShards(earlier);
  return commits.size <= 1 && versions.size === 1 &&
    later.every(({ shards }) => shards.every(({ index }) => !finished.has(index)));
}

/** The numbers of the shards that have finished among the pieces. */
export function finishedShards(pieces: readonly Piece[]): Set<number> {
  return new Set(pieces.flatMap(({ run, shards }) =>
    // `run --resume` can finish a joined run without its missing shards.
    run.shard === null && run.finishedAt !== null
      ? shardNumbers(shards[0]?.count ?? 0)
      : shards.filter(({ finishedAt }) => finishedAt !== null).map(({ index }) => index)
  ));
}

/** 1, 2, …, count. */
export function shardNumbers(count: number): number[] {
  return Array.from({ length: count }, (_, k) => k + 1);
}
