/** Writes a run's report. */
import { join } from "node:path";
import { fileError } from "../base/errors.ts";
import type { RunData } from "../sweep/records.ts";
import { summaryText } from "./summary_text.ts";

/** Writes `report.html` into `folder` and returns its path. */
export async function writeReport(data: RunData, folder: string): Promise<string> {
  const file = join(folder, "report.html");
  const text = summaryText(data).replaceAll("&", "&amp;").replaceAll("<", "&lt;");
  try {
    await Deno.mkdir(folder, { recursive: true });
    await Deno.writeTextFile(file, `<!doctype html><meta charset="utf-8"><pre>${text}</pre>`);
  } catch (error) {
    throw fileError(error, folder);
  }
  return file;
}
