/**
 * A cached file lies at its key. Under `.state` it has a lock that its users share, a lock for
 * whoever downloads it, the unfinished download, and a record whose time is that of its last use.
 * Only files with a record are ever deleted, so the folder may hold a user's own files too.
 */
import { join } from "node:path";

/** What is remembered of a download. */
export interface EntryRecord {
  /** The whole file's size, if the server gave it. */
  readonly bytes?: number;
  readonly etag?: string;
  readonly lastModified?: string;
  readonly pinned?: boolean;
}

/** The folder of the cache's bookkeeping. */
export function stateFolder(folder: string): string {
  return join(folder, ".state");
}

/** A file's size, or undefined if it is not there. */
export function sizeOf(path: string): number | undefined {
  try {
    return Deno.statSync(path).size;
  } catch {
    return undefined;
  }
}

/** Removes a file that may be gone already. */
export function removeIfAny(path: string): void {
  try {
    Deno.removeSync(path);
  } catch (error) {
    if (!(error instanceof Deno.errors.NotFound)) throw error;
  }
}

/** The record in a file; an empty one if it is missing or torn. */
export function readRecord(path: string): EntryRecord {
  try {
    return { ...JSON.parse(Deno.readTextFileSync(path)) };
  } catch {
    return {};
  }
}

/** The files that make up one entry of the cache. */
export interface Entry {
  readonly key: string;
  readonly path: string;
  readonly record: string;
  readonly part: string;
  /** The record of `part`, which becomes the entry's when the download is whole. */
  readonly partRecord: string;
  readonly useLock: string;
  readonly downloadLock: string;
}

/** The entry for a key. */
export function entryAt(folder: string, key: string): Entry {
  const stem = join(stateFolder(folder), encodeURIComponent(key));
  return {
    key,
    path: join(folder, key),
    record: `${stem}.record`,
    part: `${stem}.part`,
    partRecord: `${stem}.pending`,
    useLock: `${stem}.use`,
    downloadLock: `${stem}.download`,
  };
}

/** Every entry that has been downloaded, wholly or in part. */
export function listEntries(folder: string): Entry[] {
  if (sizeOf(stateFolder(folder)) === undefined) return [];
  const keys = [...Deno.readDirSync(stateFolder(folder))].flatMap(({ name }) =>
    /^(\w+(?:%2F[\w-](?:[\w.-]|%2B)*)+)\.(?:record|pending)$/.exec(name)?.[1] ?? []
  );
  return [...new Set(keys)].map((key) => entryAt(folder, decodeURIComponent(key)));
}
