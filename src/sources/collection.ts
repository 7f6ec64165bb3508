/** Collection files: named lists of sources. */
import { basename, join } from "node:path";
import { z } from "zod";
import { assetPath } from "../base/assets.ts";
import { InputError } from "../base/errors.ts";
import { suggest } from "../base/suggest.ts";
import { statIfAny, userPath } from "./find_files.ts";
import { sourceSchema } from "./schema.ts";

/** A collection file. Paths in it are relative to the file. */
export const collectionSchema = z.strictObject({
  description: z.string().optional().describe("What the collection is"),
  matrices: z.array(sourceSchema).min(1).describe("Sources, as in a pipeline"),
  unavailable: z.array(z.string()).default([])
    .describe("Matrices that belong to the set, but are not to be had"),
});

/** The names of the shipped collections. */
export async function shippedCollections(): Promise<string[]> {
  const entries = await Array.fromAsync(Deno.readDir(assetPath("collections")));
  return entries.filter(({ name }) => name.endsWith(".yaml"))
    .map(({ name }) => basename(name, ".yaml")).sort();
}

/** The file of a shipped collection, or else the user's own. */
export async function findCollection(nameOrPath: string, baseDir: string): Promise<string> {
  const shipped = await shippedCollections();
  if (shipped.includes(nameOrPath)) return join(assetPath("collections"), `${nameOrPath}.yaml`);
  const path = userPath(baseDir, nameOrPath);
  if ((await statIfAny(path))?.isFile) return await Deno.realPath(path);
  throw new InputError(
    /[./\\]/.test(nameOrPath)
      ? `there is no collection file ${path}`
      : `unknown collection "${nameOrPath}"${suggest(nameOrPath, shipped)}`,
  );
}
