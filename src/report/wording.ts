/** Sentences that the page, the figures and the tables share. */
import { formatCost, type Metric } from "../analysis/metrics.ts";
import type { Profile } from "../analysis/profile.ts";
import type { Results } from "../analysis/results.ts";
import { neverRun } from "../analysis/selection.ts";
import { counted } from "../base/units.ts";

/** The text with a capital first letter. */
export function capitalized(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** A metric's name on an axis or over a column. */
export function withUnit(metric: Metric): string {
  return metric.isSeconds ? `${metric.label} (s)` : metric.label;
}

/** A share as a whole percentage, which is 0% or 100% only if exactly so. */
export function percent(count: number, of: number): string {
  if (of === 0) return "-";
  const rounded = Math.round(100 * count / of);
  return `${count === 0 || count === of ? rounded : Math.min(99, Math.max(1, rounded))}%`;
}

/** How the means of a metric are formed. */
export function meanRule(metric: Metric): string {
  const [shift, penalty] = [metric.shift, metric.penalty].map((cost) => formatCost(metric, cost));
  return `The mean is geometric, with a shift of ${shift} and a penalty of ${penalty} as the ` +
    `${metric.label} of each matrix that failed or was not run.`;
}

/** Which configurations a profile leaves out, or nothing if it has them all. */
export function unmeasuredRule({ unmeasured, metric }: Profile): string {
  if (unmeasured.length === 0) return "";
  return `Left out for not recording ${metric.label}: ${unmeasured.join("; ")}.`;
}

/** What a bound on fill does, or nothing if there is none. */
export function fillRule(maxFill: number | undefined): string {
  return maxFill === undefined ? "" : `Fill above ${maxFill} counts as failure.`;
}

/** A figure or a table, with any bound on fill stated in its caption. */
export function withFillRule<T extends { caption: string }>(item: T, maxFill?: number): T {
  return { ...item, caption: sentences(item.caption, fillRule(maxFill)) };
}

/** The parts that are not empty, as one paragraph. */
export function sentences(...parts: readonly (string | false | undefined)[]): string {
  return parts.filter(Boolean).join(" ");
}

/** How many matrices no configuration was run on, or nothing if there are none. */
export function leftOut(whole: Results): string {
  const count = neverRun(whole).length;
  if (count === 0) return "";
  return `Left out: ${counted(count, "matrix", "matrices")} on which no configuration was run.`;
}
