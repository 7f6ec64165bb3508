/**
 * Orderings and matching on a grid, against the same grid with three full rows and columns.
 *
 *     deno run -A bench/orderings.ts [SIDE] [REPEATS]
 *
 * Exits with 1 if the full lines make any of them take over 1.5 times as long for each entry.
 */
import { median } from "../src/base/median.ts";
import { textTable } from "../src/base/text_table.ts";
import { amdOrder, colamdOrder, maximumProductMatching, rcmOrder } from "../src/preprocess/mod.ts";
import { type Csr, nnz } from "../src/sparse/mod.ts";
import { gridWithHubs } from "../tests/support/graphs.ts";

const LIMIT = 1.5;

const [side = 400, repeats = 5] = Deno.args.map(Number);
const plain = gridWithHubs(side), dense = gridWithHubs(side, [0, side ** 2 >> 1, side ** 2 - 1]);

function milliseconds(step: (a: Csr) => unknown, a: Csr): number {
  const start = performance.now();
  step(a);
  return performance.now() - start;
}

/** With its diagonal made the smallest of the grid's entries, so that there is a search to do. */
function matching(a: Csr): unknown {
  return maximumProductMatching({ ...a, values: a.values.map((x) => x > 1 ? 0.5 : x) });
}

const rows = [amdOrder, colamdOrder, rcmOrder, matching].map((step) => {
  const timePair = (): number[] => [milliseconds(step, plain), milliseconds(step, dense)];
  const pairs = Array.from({ length: repeats + 1 }, timePair).slice(1);
  const [before, after] = [0, 1].map((k) => median(pairs.map((pair) => pair[k])));
  const perEntry = after / nnz(dense) / (before / nnz(plain));
  if (perEntry > LIMIT) Deno.exitCode = 1;
  return [step.name, ...[before, after, after / before, perEntry].map((x) => x.toFixed(2))];
});

console.log(`n = ${plain.rows}; ${nnz(plain)} entries, and ${nnz(dense)} with the full lines`);
console.log(
  textTable(["step", "grid, ms", "with full lines, ms", "ratio", "for each entry"], rows),
);
