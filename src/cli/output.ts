/** Results go to standard output; progress and warnings go to standard error. */
import { writeAll } from "../base/write_all.ts";

/** Writes unless the reader has gone, as `head` does; the command still finishes its work. */
function writeQuietly(stream: typeof Deno.stdout, text: string): void {
  try {
    writeAll(stream, text);
  } catch (error) {
    if (!(error instanceof Deno.errors.BrokenPipe)) throw error;
  }
}

/** Writes a result, ending it with a newline if it has none. */
export function print(text: string): void {
  writeQuietly(Deno.stdout, text.endsWith("\n") ? text : `${text}\n`);
}

/** Writes to standard error as it is. */
export function writeError(text: string): void {
  writeQuietly(Deno.stderr, text);
}

/** Writes a line of progress. */
export function note(text: string): void {
  writeError(`${text}\n`);
}

/** Writes a warning. */
export function warn(text: string): void {
  note(`warning: ${text}`);
}
