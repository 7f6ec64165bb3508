import { createRequire } from "node:module";
import { dirname, join } from "node:path";

/** The browser builds of d3 and Observable Plot, from their packages, each under its licence. */
export function plottingScripts(): Promise<string[]> {
  const plot = createRequire(import.meta.url).resolve("@observablehq/plot");
  const d3 = createRequire(plot).resolve("d3");
  const builds = [[d3, "d3.min.js"], [plot, "plot.umd.min.js"]];
  return Promise.all(builds.map(async ([entry, build]) => {
    const read = (name: string) => Deno.readTextFile(join(dirname(entry), name));
    return `/*!\n${await read("../LICENSE")}*/\n${await read(build)}`;
  }));
}
