import type { Metric } from "./metrics.ts";
import { type ConfigResults, type Results, solvedValue } from "./results.ts";
import { shiftedGeometricMean } from "./standings.ts";

/** What one parameter sweep gets for its fill. */
export interface Tradeoff {
  readonly family: string;
  /** How many matrices all its points solved; each point is a geometric mean over those. */
  readonly matrices: number;
  /** In order of fill. A configuration that solved nothing has no point. */
  readonly points: readonly { config: ConfigResults; fill: number; cost: number }[];
}

/** Cost against fill for each family of configurations that store something. */
export function tradeoffs(results: Results, metric: Metric): Tradeoff[] {
  const positions = [...results.matrices.keys()];
  const counts = (config: ConfigResults, m: number) =>
    (solvedValue(config, "fill", m) ?? 0) > 0 && solvedValue(config, metric.column, m) !== null;
  const useful = results.configs.filter((config) => positions.some((m) => counts(config, m)));
  return [...Map.groupBy(useful, ({ family }) => family)].flatMap(([family, members]) => {
    const common = positions.filter((m) => members.every((config) => counts(config, m)));
    if (common.length === 0) return [];
    const mean = (config: ConfigResults, column: string, floor: number) =>
      shiftedGeometricMean(common.map((m) => Math.max(floor, config.values[column][m]!)), 0)!;
    const points = members.map((config) => ({
      config,
      fill: mean(config, "fill", 0),
      cost: mean(config, metric.column, metric.floor),
    }));
    return [{ family, matrices: common.length, points: points.sort((a, b) => a.fill - b.fill) }];
  });
}
