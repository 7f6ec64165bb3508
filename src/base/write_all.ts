/** Writes all of `data`, text as UTF-8, however little each call takes. */
export function writeAll(
  target: { writeSync(bytes: Uint8Array): number },
  data: string | Uint8Array,
): void {
  const bytes = typeof data === "string" ? new TextEncoder().encode(data) : data;
  for (let done = 0; done < bytes.length;) done += target.writeSync(bytes.subarray(done));
}
