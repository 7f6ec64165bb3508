import { dirname } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { InputError } from "../../base/errors.ts";
import { checkContent } from "./check_content.ts";
import { type Entry, readRecord, sizeOf } from "./entry.ts";
import { DownloadError } from "./remote_file.ts";
import { discardPart, type Transfer, transferOnce } from "./transfer.ts";

const LONGEST_WAIT_SECONDS = 120;

/** A transfer, and how hard to try. */
export interface Download extends Transfer {
  readonly retries: number;
  readonly retrySeconds: number;
  /** Throws an `InputError` if the file at `path`, which came from `url`, is faulty. */
  readonly check?: (path: string, url: string) => Promise<unknown>;
}

/** Downloads, retrying and resuming, and moves the file to its place once it is whole. */
export async function download(job: Download): Promise<void> {
  const { entry, file, url, signal } = job;
  let furthest = sizeOf(entry.part) ?? 0;
  for (let tries = 1, setbacks = 0;; tries++) {
    try {
      if (await transferOnce(job) === "unchanged") return;
      await checkPart(job);
      return publish(entry);
    } catch (error) {
      if (!(error instanceof DownloadError)) throw error;
      const isAbsent = error.kind === "missing" && file.optional && !sizeOf(entry.path);
      if (isAbsent) return publishAbsence(entry);
      if (error.kind !== "transient") throw error;
      // A try that got further than any before is no setback, so a big file survives many cuts.
      const reached = sizeOf(entry.part) ?? 0;
      if (reached > furthest) furthest = reached;
      else setbacks++;
      if (setbacks > job.retries || job.retries === 0) {
        throw tries === 1
          ? error
          : new DownloadError(`${error.reason} (${tries} tries)`, url, "transient");
      }
      const wait = Math.max(error.waitSeconds, job.retrySeconds * 2 ** (setbacks - 1));
      await sleep(1000 * Math.min(wait, LONGEST_WAIT_SECONDS), undefined, { signal });
    }
  }
}

async function checkPart({ entry, file, url, check }: Download): Promise<void> {
  try {
    await checkContent(entry.part, file, url, readRecord(entry.partRecord).bytes !== undefined);
    await check?.(entry.part, url);
  } catch (error) {
    discardPart(entry);
    if (error instanceof DownloadError || !(error instanceof InputError)) throw error;
    const line = error.place?.line;
    throw new DownloadError(`${line ? `line ${line}: ` : ""}${error.reason}`, url, "transient");
  }
}

function publish({ path, record, part, partRecord }: Entry): void {
  Deno.mkdirSync(dirname(path), { recursive: true });
  Deno.renameSync(part, path);
  Deno.renameSync(partRecord, record);
}

function publishAbsence(entry: Entry): void {
  Deno.writeTextFileSync(entry.part, "");
  Deno.writeTextFileSync(entry.partRecord, "{}");
  publish(entry);
}
