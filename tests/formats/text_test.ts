import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { decodeText } from "../../src/formats/text.ts";

Deno.test("text decodes alike in every encoding and with any line ends", () => {
  const text = "name: Müller\nsize: 2\n", wide = (text) => Buffer.from(text, "utf16le");
  const saved = [
    Buffer.from(`\ufeff${text}`),
    Buffer.from(text.replaceAll("\n", "\r"), "latin1"),
    wide(`\ufeff${text.replaceAll("\n", "\r\n")}`),
    wide(text),
    wide(`\ufeff${text}`).swap16(),
  ];
  for (const bytes of saved) assert.equal(decodeText(bytes), text);
});
