import type { Bytes } from "../byte_reader.ts";

/** A file in an archive. Its bytes can be read, or left, until the next file is asked for. */
export interface ArchiveEntry {
  readonly name: string;
  readonly bytes: Bytes;
}
