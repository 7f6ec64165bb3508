/** Colours after Okabe and Ito's set for colour-blind readers, each backed by a shape or letter. */
import type { Outcome } from "../../analysis/outcome.ts";
import type { Marker, Style } from "./figure.ts";

const [BLUE, VERMILION, GREEN, PURPLE, ORANGE, SKY, BROWN, GREY] = [
  ...["#1479b8", "#d55e00", "#009e73", "#cc79a7"],
  ...["#e69f00", "#56b4e9", "#8c6d31", "#8a8a8a"],
];

const COLORS = [BLUE, VERMILION, GREEN, PURPLE, "currentColor", ORANGE, SKY, BROWN];
const DASHES = [[], [7, 3], [2, 2.5], [9, 3, 2, 3], [4, 4], [13, 4]];
const MARKERS: readonly Marker[] = [
  "circle",
  "square",
  "triangle",
  "diamond",
  "times",
  "star",
  "plus",
];

/** The style of the series at `index`. The first 42 differ in dash or marker. */
export function seriesStyle(index: number): Style {
  return {
    color: COLORS[index % COLORS.length],
    dash: DASHES[index % DASHES.length],
    marker: MARKERS[index % MARKERS.length],
  };
}

/** How an outcome is shown. */
export interface OutcomeLook {
  readonly color: string;
  readonly letter: string;
  readonly marker: Marker;
}

/** The look of each outcome. */
export const OUTCOME_LOOKS: Readonly<Record<Outcome, OutcomeLook>> = {
  "converged": { color: SKY, letter: "", marker: "circle" },
  "zero-pivot": { color: "#5d4a9c", letter: "Z", marker: "plus" },
  "inaccuracy": { color: ORANGE, letter: "I", marker: "square" },
  "unstable-solve": { color: "#c4440c", letter: "U", marker: "triangle" },
  "small-pivot": { color: PURPLE, letter: "S", marker: "diamond" },
  "not-converged": { color: "#0b6aa8", letter: "N", marker: "times" },
  "timeout": { color: "#f0e442", letter: "T", marker: "star" },
  "out-of-memory": { color: BROWN, letter: "M", marker: "star" },
  "crashed": { color: "#555555", letter: "C", marker: "star" },
  "too-much-fill": { color: GREEN, letter: "F", marker: "circle" },
  "failed": { color: VERMILION, letter: "X", marker: "times" },
  "unsupported": { color: GREY, letter: "–", marker: "plus" },
  "input-error": { color: GREY, letter: "!", marker: "plus" },
  "missing": { color: GREY, letter: "?", marker: "plus" },
};

/** Black or white, whichever reads better on the colour `#rrggbb`. */
export function inkOn(color: string): "black" | "white" {
  const [r, g, b] = [1, 3, 5].map((at) => (parseInt(color.slice(at, at + 2), 16) / 255) ** 2.2);
  return 0.2126 * r + 0.7152 * g + 0.0722 * b > 0.19 ? "black" : "white";
}
