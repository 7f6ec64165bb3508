/** Where the files shipped with the product are: in a checkout, or in the built package. */
import { fileURLToPath } from "node:url";

// The package's JavaScript is in dist/js/, as deep as this file is in the source.
const ROOT = new URL("../../", import.meta.url);

/** Whether this is the TypeScript source, which needs `deno.json` to find its dependencies. */
export const IS_SOURCE: boolean = import.meta.url.endsWith(".ts");

/** The path of a shipped file or folder, such as "collections". */
export function assetPath(name: string): string {
  return fileURLToPath(new URL(name, ROOT));
}

/** The URL of a module that runs on its own, given by its place under `src/` without extension. */
export function entryUrl(module: string): URL {
  return new URL(IS_SOURCE ? `src/${module}.ts` : `dist/js/${module.split("/").at(-1)}.js`, ROOT);
}
