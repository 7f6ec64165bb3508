import { fileError } from "../base/errors.ts";

/** The encoding that a file's first bytes show, by its byte-order mark or its zero bytes. */
export function sniffEncoding(head: Uint8Array): "utf-8" | "utf-16le" | "utf-16be" {
  const [first, second] = head;
  if (head.length < 2) return "utf-8";
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return "utf-16be";
  return "utf-8";
}

/** Text as people save it (UTF-8 or UTF-16, BOM or not, else Windows-1252), with "\n" line ends. */
export function decodeText(bytes: Uint8Array): string {
  let text: string;
  try {
    text = new TextDecoder(sniffEncoding(bytes), { fatal: true }).decode(bytes);
  } catch {
    text = new TextDecoder("windows-1252").decode(bytes);
  }
  return text.replace(/\r+\n|\r/g, "\n");
}

/** Reads and decodes a user's text file. */
export async function readText(file: string): Promise<string> {
  try {
    return decodeText(await Deno.readFile(file));
  } catch (error) {
    throw fileError(error, file);
  }
}
