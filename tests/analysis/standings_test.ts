import assert from "node:assert/strict";
import {
  leaders,
  shiftedGeometricMean,
  solvedByAny,
  standings,
} from "../../src/analysis/standings.ts";
import { tableOf } from "../support/reports.ts";

const near = (actual, expected) => assert.ok(Math.abs(actual / expected - 1) < 1e-13, `${actual}`);

Deno.test("the shifted geometric mean takes its shift out again", () => {
  near(shiftedGeometricMean([0, 30], 10), 10);
  near(shiftedGeometricMean([2, 8], 0), 4);
  near(shiftedGeometricMean([1e-20, 1e-20], 1), 1e-20);
  assert.equal(shiftedGeometricMean([0, 0], 10), 0);
  assert.equal(shiftedGeometricMean([], 10), null);
});

Deno.test("an unsolved matrix costs twice the dearest success in a mean", () => {
  const [a, b] = standings(...tableOf({ b: [0, "timeout"], a: [15, 15] }, "iterations"));
  assert.deepEqual([a.config.name, a.wins, b.wins], ["a", 1, 1]);
  near(a.mean, 15);
  near(b.mean, Math.sqrt(10 * 40) - 10);
});

Deno.test("leaders share a tie, and nobody leads where nothing is solved", () => {
  const table = tableOf({ a: [1, "timeout", "timeout"], b: [2, 2, "timeout"] });
  assert.deepEqual(leaders(standings(...table), "solved"), { names: ["b"], count: 2 });
  assert.deepEqual(leaders(standings(...table), "wins"), { names: ["b", "a"], count: 1 });
  assert.equal(solvedByAny(table[0]), 2);
  assert.deepEqual(leaders(standings(...tableOf({ a: ["timeout"] })), "solved").names, []);
});
