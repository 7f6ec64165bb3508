import { fileError } from "../base/errors.ts";
import type { Bytes } from "./byte_reader.ts";

/** The writing side of a Node-style stream. */
export interface Sink {
  readonly destroyed: boolean;
  write(chunk: Uint8Array): boolean;
  end(): unknown;
  destroy(error?: Error): unknown;
  on(event: "drain" | "close", listener: () => void): unknown;
}

/**
 * Writes the bytes as fast as the sink takes them, until they end or it is destroyed. A failure
 * to read them destroys the sink with an `InputError`.
 */
export async function pump(bytes: Bytes, sink: Sink, file: string): Promise<void> {
  let resume = () => {};
  sink.on("drain", () => resume());
  sink.on("close", () => resume());
  try {
    for await (const chunk of bytes) {
      if (sink.destroyed) return;
      if (!sink.write(chunk)) await new Promise<void>((resolve) => resume = resolve);
    }
    sink.end();
  } catch (error) {
    sink.destroy(fileError(error, file));
  }
}
