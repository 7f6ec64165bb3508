/** The right-hand sides and solutions that are saved beside matrices. */
import { basename, dirname, join } from "node:path";
import { matrixName, peekSize } from "../formats/mod.ts";

/** What follows a matrix's name in its right-hand side's, by preference. */
const RHS_SUFFIXES = ["_b", "_rhs1", "_rhs"];

const COMPANION = /^(.+)(_b|_rhs\d*|_x)$/i;

/** A file that is named after a matrix and holds vectors for it. */
export interface Companion {
  readonly path: string;
  readonly suffix: string;
}

/** Finds companions, listing each folder once. */
export class Companions {
  readonly #folders = new Map<string, Map<string, Companion[]>>();

  /** `rhsFolder` is searched before a matrix's own. */
  constructor(readonly rhsFolder?: string) {}

  /** The companions of the matrix in the file `path`. */
  async of(path: string): Promise<Companion[]> {
    const found: Companion[] = [];
    for (const folder of new Set([this.rhsFolder ?? dirname(path), dirname(path)])) {
      for (const companion of (await this.#list(folder)).get(matrixName(path)) ?? []) {
        if (!await isMatrixOfItsOwn(companion.path, path)) found.push(companion);
      }
    }
    return found;
  }

  async #list(folder: string): Promise<Map<string, Companion[]>> {
    if (!this.#folders.has(folder)) {
      const entries = await Array.fromAsync(Deno.readDir(folder)).catch(() => []);
      const named = entries.filter((entry) => !entry.isDirectory).map(({ name }) => name).sort()
        .flatMap((file) => {
          const [, owner, suffix] = COMPANION.exec(matrixName(file)) ?? [];
          return owner ? [{ owner, path: join(folder, file), suffix: suffix.toLowerCase() }] : [];
        });
      this.#folders.set(folder, Map.groupBy(named, ({ owner }) => owner));
    }
    return this.#folders.get(folder)!;
  }
}

/** The right-hand side among a matrix's companions. One saved like the matrix comes first. */
export function rightHandSide(companions: readonly Companion[], path: string): string | undefined {
  const extension = (file: string) => basename(file).slice(matrixName(file).length);
  const choices = companions.filter(({ suffix }) => RHS_SUFFIXES.includes(suffix));
  const nearest = choices.filter((choice) => dirname(choice.path) === dirname(choices[0].path));
  const rank = (choice: Companion) =>
    2 * RHS_SUFFIXES.indexOf(choice.suffix) + Number(extension(choice.path) !== extension(path));
  return nearest.sort((a, b) => rank(a) - rank(b))[0]?.path;
}

/** Names such as lund_b belong to matrices, so the shape decides. */
async function isMatrixOfItsOwn(file: string, owner: string): Promise<boolean> {
  const size = await peekSize(file);
  if (!size || size.cols === 1 || size.rows === 1) return false;
  return size.rows === size.cols || size.rows !== (await peekSize(owner))?.rows;
}
