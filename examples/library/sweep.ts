// Sweeps, queries and profiles: deno run -A sweep.ts
import {
  countAt,
  metricOf,
  performanceProfile,
  query,
  resultsOf,
  sweep,
  writeReport,
} from "matsweep";

const db = "example.duckdb";
const run = await sweep({
  matrices: [{ gallery: { name: "convection-diffusion-2d", size: [16, 32], peclet: 10 } }],
  grid: [{ preconditioner: { method: "iluk", level: [0, 1, 2] } }],
}, { db });

console.table(
  await query(db, "SELECT config, avg(iterations) AS steps FROM results GROUP BY 1 ORDER BY 1"),
);

const results = resultsOf(run);
const profile = performanceProfile(results, metricOf(results, "iterations"));
for (const curve of profile.curves) {
  const share = 100 * countAt(curve, 2) / profile.matrices;
  console.log(`${curve.config.name} solves ${share}% within twice the fewest iterations`);
}
console.log(await writeReport(run, "example-report"));
