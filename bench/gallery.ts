/**
 * The peak memory of generating a 3-D problem, against the size of its CSR arrays.
 *
 *     deno run -A bench/gallery.ts [SIZE]
 *
 * Exits with 1 above 1.2 times. The default size has 25 million entries.
 */
import { memoryUsage, resourceUsage } from "node:process";
import { formatBytes, formatNumber, formatSeconds } from "../src/base/units.ts";
import { galleryProblem } from "../src/sources/gallery/mod.ts";

const problem = galleryProblem("convection-diffusion-3d");
const options = problem.options.parse({ size: Number(Deno.args[0] ?? 154) });
const idle = memoryUsage().rss, start = performance.now();
const { rowStart, colIndex, values } = problem.generate(options);
const seconds = (performance.now() - start) / 1e3;
const csrBytes = rowStart.byteLength + colIndex.byteLength + values.byteLength;
const ratio = (1024 * resourceUsage().maxRSS - idle) / csrBytes;
console.log(`${values.length} entries, ${formatBytes(csrBytes)}, in ${formatSeconds(seconds)}`);
console.log(`peak memory above the idle process: ${formatNumber(ratio)} times the matrix`);
Deno.exit(ratio <= 1.2 ? 0 : 1);
