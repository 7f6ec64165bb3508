/** The `files` source: paths, folders, globs and URLs. */
import { dirname, resolve, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { InputError } from "../base/errors.ts";
import { OptionError } from "../base/options.ts";
import { listMatrices, matrixName, peekSize } from "../formats/mod.ts";
import { Companions, rightHandSide } from "./companions.ts";
import type { Context } from "./context.ts";
import { findFiles, statIfAny } from "./find_files.ts";
import { blaming, resolveEach } from "./one_or_many.ts";
import { type Candidate, type FileLocation, UNKNOWN_ENTRIES } from "./ref.ts";
import { longerNames } from "./unique_names.ts";
import { isUrl, resolveUrl } from "./url_source.ts";

/** The matrices of a `files` entry, less the files that are their right-hand sides. */
export async function resolveFiles(
  patterns: string | readonly string[],
  rhs: string | undefined,
  context: Context,
): Promise<Candidate[]> {
  const rhsFolder = rhs && resolve(context.baseDir, rhs);
  if (rhsFolder && !(await statIfAny(rhsFolder))?.isDirectory) {
    throw new OptionError(["rhs"], `${rhsFolder} is not a folder`);
  }
  const companions = new Companions(rhsFolder), claimed = new Set<string>();

  async function inFile(location: FileLocation): Promise<Candidate[]> {
    const info = await statIfAny(location.path);
    if (info && !info.isFile) return [streamed(location.path)];
    const members = location.member ? [] : await membersOf(location.path);
    if (members.length > 1) {
      return members.map((member) => stored({ ...location, member }, UNKNOWN_ENTRIES));
    }
    if (location.member) return [stored(location, UNKNOWN_ENTRIES)];
    const found = await companions.of(location.path);
    for (const { path } of found) claimed.add(path);
    const rhsPath = location.rhsPath ?? rightHandSide(found, location.path);
    const size = await peekSize(location.path);
    return [stored({ ...location, ...rhsPath && { rhsPath } }, size?.entries ?? UNKNOWN_ENTRIES)];
  }

  async function matching(pattern: string): Promise<Candidate[]> {
    if (isUrl(pattern)) return await resolveUrl(pattern, context);
    if (pattern === "-") return [streamed(pattern)];
    const found: Candidate[] = [];
    for (const location of await locate(pattern, context)) found.push(...await inFile(location));
    return found;
  }

  const all = await blaming(["files"], () => resolveEach(patterns, matching));
  return all.filter(({ source }) => source.kind !== "file" || !claimed.has(source.path));
}

/** Reads `path`, `path#member` or `path#rhs=file`. A "#" in a file's own name is left alone. */
async function locate(text: string, context: Context): Promise<FileLocation[]> {
  const pattern = /^file:\/\/\//i.test(text) ? fileURLToPath(text) : text;
  const isWhole = await statIfAny(resolve(context.baseDir, pattern));
  for (const { index } of isWhole ? [] : pattern.matchAll(/#(?=.)/g)) {
    const path = resolve(context.baseDir, pattern.slice(0, index)), part = pattern.slice(index + 1);
    if (!(await statIfAny(path))?.isFile) continue;
    return part.startsWith("rhs=")
      ? [{ kind: "file", path, rhsPath: resolve(context.baseDir, part.slice("rhs=".length)) }]
      : [{ kind: "file", path, member: part }];
  }
  return (await findFiles(pattern, context)).map((path) => ({ kind: "file", path }));
}

/** A faulty file counts as one matrix: loading it will say what is wrong. */
async function membersOf(path: string): Promise<string[]> {
  try {
    return await listMatrices(path);
  } catch (error) {
    if (error instanceof InputError) return [];
    throw error;
  }
}

function stored(source: FileLocation, expectedEntries: number): Candidate {
  const { path, member, rhsPath } = source;
  const name = matrixName(member ?? path), parts = path.split(sep).filter(Boolean);
  const isRhsApart = rhsPath && !rhsPath.startsWith(`${resolve(dirname(path), name)}_`);
  return {
    name,
    longerNames: longerNames(
      name,
      member ? [...parts.slice(0, -1), matrixName(path), ...member.split("/")] : parts,
    ),
    origin: member ? `${path}#${member}` : isRhsApart ? `${path}#rhs=${rhsPath}` : path,
    expectedEntries,
    downloadBytes: 0,
    source,
  };
}

function streamed(path: string): Candidate {
  return {
    name: path === "-" ? "stdin" : matrixName(path),
    origin: path,
    expectedEntries: UNKNOWN_ENTRIES,
    downloadBytes: 0,
    source: { kind: "stream", path },
  };
}
