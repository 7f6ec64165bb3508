import { dirname } from "node:path";
import { fileError } from "../base/errors.ts";

/** Writes a file, making its folder if need be. */
export async function writeOutput(file: string, content: string | Uint8Array): Promise<void> {
  try {
    await Deno.mkdir(dirname(file), { recursive: true });
    await Deno.writeFile(
      file,
      typeof content === "string" ? new TextEncoder().encode(content) : content,
    );
  } catch (error) {
    throw fileError(error, file);
  }
}
