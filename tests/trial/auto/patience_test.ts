import assert from "node:assert/strict";
import { impatience } from "../../../src/trial/auto/patience.ts";

/** The step at which a solve with these residuals is given up, if it is. */
function givenUpAt(residualAt, allowance = 300) {
  const giveUp = impatience(1e-8, allowance), estimates = [];
  for (let step = 1; step <= allowance; step++) {
    estimates.push(residualAt(step));
    if (giveUp(estimates)) return step;
  }
}

Deno.test("a steady solve goes on if it will finish within its allowance, and only then", () => {
  assert.equal(givenUpAt((step) => 1e-8 ** (step / 290)), undefined);
  assert.equal(givenUpAt((step) => 1e-8 ** (step / 310)), 50);
});

Deno.test("a stall is given up, even after a fast start", () => {
  assert.equal(givenUpAt(() => 1), 50);
  assert.equal(givenUpAt(() => NaN), 50);
  assert.equal(givenUpAt((step) => Math.max(0.1 ** step, 1e-7)), 50);
});

Deno.test("the spikes of an irregular solver are forgiven", () => {
  assert.equal(givenUpAt((step) => step % 2 ? 1e-8 ** (step / 200) : 1e3), undefined);
});
