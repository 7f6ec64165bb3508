// The real matrices and reference results, which are kept outside the repository.
import { resolve } from "node:path";
import { parseCsv } from "../../src/formats/csv.ts";
import { ROOT } from "./cli.ts";

export const SHARED = resolve(ROOT, Deno.env.get("MATSWEEP_SHARED") ?? "../shared");

export const matrixPath = (name) => `${SHARED}/data/matrices/${name}.mtx.gz`;

/** The rows of a file in `reference/`, as objects. */
export function reference(name) {
  const [header, ...rows] = parseCsv(Deno.readTextFileSync(`${SHARED}/reference/${name}`), name);
  return rows.map(({ cells }) => Object.fromEntries(header.cells.map((key, j) => [key, cells[j]])));
}
