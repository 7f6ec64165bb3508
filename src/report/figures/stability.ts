import type { Outcome } from "../../analysis/outcome.ts";
import type { Results } from "../../analysis/results.ts";
import { sentences } from "../wording.ts";
import { clampTo, decadeAxis, positionOn, positiveRange, valueOn } from "./axes.ts";
import type { Axis, Figure, Point, Spot } from "./figure.ts";
import { OUTCOME_MARKERS } from "./styles.ts";

/** Past this many trials, those that would be drawn on top of one another are drawn once. */
const CROWD = 1500;

/**
 * Chow and Saad's chart of condest against 1/pivot, with the regions of their Figure 1.
 * Undefined if no trial has both statistics.
 */
export function stabilityFigure(results: Results, threshold: number): Figure | undefined {
  const groups = OUTCOME_MARKERS.map(([outcome, style]) => ({
    outcome,
    style,
    trials: trialsOf(results, outcome),
  }))
    .filter(({ trials }) => trials.length > 0);
  const all = groups.flatMap(({ trials }) => trials);
  if (all.length === 0) return undefined;
  const axis = (label: string, k: 0 | 1, reach: number, limit: number) => {
    const [least, most] = positiveRange(all.map(({ at }) => at[k]));
    const low = Math.min(Math.max(least, 1e-5), threshold / 1e3, 1);
    return decadeAxis(label, [low, Math.max(reach, Math.min(most, limit))]);
  };
  const x = axis("1/pivot", 0, Math.sqrt(threshold) * 1e7, 1e25);
  const y = axis("condest, ‖(LU)⁻¹e‖∞", 1, threshold * 1e14, 1e50);
  const [[left, right], [, top]] = [x.domain, y.domain], end = Math.min(right, Math.sqrt(top));
  const place = (across: number, up: number): Point => [valueOn(x, across), valueOn(y, up)];
  const level = positionOn(y, threshold), isCrowded = all.length > CROWD;
  return {
    name: "stability",
    title: "Stability of the factors",
    caption: sentences(
      "Chow and Saad's chart: a failure is put down to inaccuracy while condest is at most",
      `${
        threshold.toExponential().replace("+", "")
      }, and above that to unstable solves or to small pivots, as condest`,
      "is above or below (1/pivot)². Values off the scale lie on its edge; zero pivots are not shown.",
      isCrowded && "Trials that nearly coincide are drawn once.",
    ),
    x,
    y,
    guides: [
      [[left, threshold], [right, threshold]],
      [[Math.sqrt(threshold), threshold], [end, end * end]],
    ],
    notes: [
      { at: place(0.01, 0.96), text: "unstable solves", corner: "top left" },
      { at: place(0.99, level + 0.01), text: "small pivots", corner: "bottom right" },
      { at: place(0.99, level - 0.01), text: "inaccuracy", corner: "top right" },
    ],
    series: groups.map(({ outcome, style, trials }) => {
      const spots = trials.map((trial): Spot => ({
        ...trial,
        at: [clampTo(x, trial.at[0]), clampTo(y, trial.at[1])],
      }));
      return {
        label: `${outcome} (${trials.length})`,
        style,
        line: [],
        markers: isCrowded ? apart(spots, x, y) : spots,
      };
    }),
  };
}

function trialsOf({ matrices, configs }: Results, outcome: Outcome): Spot[] {
  return configs.flatMap(({ name, outcomes, values }) =>
    matrices.flatMap((matrix, m) => {
      const invPivot = values.inv_pivot?.[m] ?? null, condest = values.condest?.[m] ?? null;
      if (outcomes[m] !== outcome || invPivot === null || condest === null) return [];
      return [{ at: [invPivot, condest] as const, matrix, title: `${matrix}\n${name}` }];
    })
  );
}

function apart(spots: readonly Spot[], x: Axis, y: Axis): Spot[] {
  const cell = ({ at }: Spot) =>
    Math.round(positionOn(x, at[0]) * 50) * 100 + Math.round(positionOn(y, at[1]) * 35);
  return [...new Map(spots.map((spot) => [cell(spot), spot])).values()];
}
