/** The parts of a figure as marks of Observable Plot. */
import type * as PlotModule from "@observablehq/plot";
import type { Boxes, Point, Style } from "../figures/figure.ts";
import { inkOn } from "../figures/styles.ts";
import { SMALL_FONT_SIZE } from "./layout.ts";

/** The library itself: a global in the page, and loaded on demand by the command line. */
export type PlotLibrary = typeof PlotModule;

/** The opacity of a pale box. */
export const PALE = 0.25;

/** A line in a series' style. */
export function lineMark(
  Plot: PlotLibrary,
  points: readonly Point[],
  { color, dash }: Style,
  stepped = false,
): PlotModule.Markish {
  return points.length < 2 ? null : Plot.line(points as Point[], {
    stroke: color,
    strokeWidth: 1.6,
    strokeDasharray: dash.join(" ") || undefined,
    strokeLinecap: "butt",
    strokeLinejoin: "miter",
    curve: stepped ? "step-after" : "linear",
  });
}

/** Open markers in a series' style, smaller when there are many. */
export function markerMark(
  Plot: PlotLibrary,
  points: readonly Point[],
  { color, marker }: Style,
): PlotModule.Markish {
  const isCloud = points.length > 12;
  return Plot.dot(points as Point[], {
    symbol: marker,
    stroke: color,
    r: isCloud ? 2.8 : 3.4,
    strokeWidth: isCloud ? 1 : 1.3,
  });
}

/** A rectangle by its centre and size, and the text in it. */
export interface Box {
  readonly at: Point;
  readonly width: number;
  readonly height: number;
  readonly text: string;
}

/** Rectangles of one kind with their texts. */
export function boxMarks(
  Plot: PlotLibrary,
  boxes: readonly Box[],
  { color, pale }: Pick<Boxes, "color" | "pale">,
): PlotModule.Markish {
  return [
    Plot.rect(boxes as Box[], {
      x1: ({ at, width }: Box) => at[0] - width / 2,
      x2: ({ at, width }: Box) => at[0] + width / 2,
      y1: ({ at, height }: Box) => at[1] - height / 2,
      y2: ({ at, height }: Box) => at[1] + height / 2,
      fill: color,
      fillOpacity: pale ? PALE : 1,
      inset: 0.6,
    }),
    Plot.text(boxes.filter(({ text }) => text), {
      x: ({ at }: Box) => at[0],
      y: ({ at }: Box) => at[1],
      text: "text",
      fill: pale ? "currentColor" : inkOn(color),
      fontSize: SMALL_FONT_SIZE,
    }),
  ];
}
