/** Keeps writers of one database apart. */
import { setTimeout as delay } from "node:timers/promises";
import { fileError, InputError } from "../base/errors.ts";
import { statOf } from "./file_system.ts";

const POLL_MILLISECONDS = 50;
const PATIENCE_SECONDS = 300;

/** Waits for the writers' lock of the file at `path`. The system frees it if this process dies. */
export async function lockWriters(path: string, database: string): Promise<Disposable> {
  const lockPath = `${path}.lock`, deadline = performance.now() + PATIENCE_SECONDS * 1000;
  do {
    const lock = tryLock(lockPath, database);
    if (lock) return lock;
    await delay(POLL_MILLISECONDS);
  } while (performance.now() < deadline);
  const reason =
    `another matsweep has been writing to it for ${PATIENCE_SECONDS} s; try again later`;
  throw new InputError(reason, { file: database });
}

function tryLock(lockPath: string, database: string): Disposable | undefined {
  let file: Deno.FsFile;
  try {
    file = Deno.openSync(lockPath, { create: true, write: true });
  } catch (error) {
    throw fileError(error, database);
  }
  // The last holder deletes the file, and a lock on a deleted file keeps nobody out.
  if (!file.tryLockSync(true) || file.statSync().ino !== statOf(lockPath)?.ino) {
    file.close();
    return undefined;
  }
  return {
    [Symbol.dispose]() {
      using _ = file;
      if (statOf(lockPath)) Deno.removeSync(lockPath);
    },
  };
}

/** Whether a native DuckDB has the file open for writing, where the system will tell. */
export function isOpenElsewhere(path: string): boolean {
  if (Deno.build.os !== "linux") {
    // Outside Linux, DuckDB's kind of lock and Deno's exclude each other.
    using file = Deno.openSync(path);
    return !file.tryLockSync(false);
  }
  const { dev, ino } = Deno.statSync(path);
  const minor = (dev & 0xff) | (dev >>> 12 & 0xfff00);
  const lock = new RegExp(` WRITE .*:0*${minor.toString(16)}:${ino} `);
  try {
    // Deno itself opens /proc only when given every permission.
    const { stdout } = new Deno.Command("cat", { args: ["/proc/locks"] }).outputSync();
    return lock.test(new TextDecoder().decode(stdout));
  } catch {
    return false;
  }
}
