// Reads, factors and solves in this process: deno run --allow-read --allow-env solve.ts MATRIX
import { factor, readMatrixFile, solve } from "matsweep";

const { matrix } = await readMatrixFile(Deno.args[0]);
const preconditioner = { method: "ilutp", lfil: 20, droptol: 1e-3 };

const m = factor(matrix, { preconditioner, preprocess: { matching: true } });
console.log(`fill ${m.fill.toFixed(2)}, condest ${m.statistics?.condest.toExponential(1)}`);

const b = new Float64Array(matrix.rows).fill(1);
const { status, iterations, x } = solve(matrix, b, {
  preconditioner,
  problem: { tolerance: 1e-10 },
});
console.log(`${status} after ${iterations} steps; x[0] = ${x[0]}`);
