// Opens reports in Chromium, found on the PATH or through CHROMIUM.
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

const QUIET = ["gpu", "quic", "background-networking", "component-update", "sync"];

/** A headless browser, for `await using`. */
export function launch() {
  const executablePath = Deno.env.get("CHROMIUM") ??
    Deno.env.get("PATH").split(delimiter).map((folder) => join(folder, "chromium")).find(
      existsSync,
    );
  if (!executablePath) throw new Error("install chromium, or set CHROMIUM to its path");
  return chromium.launch({ executablePath, args: QUIET.map((name) => `--disable-${name}`) });
}

/** Waits until every section shows the current selection. */
export const settled = (page) => page.waitForSelector("main[aria-busy=false]");

/** Opens a file from disk. `faults` collects errors, warnings and requests for anything else. */
export async function open(browser, file, options = {}) {
  const page = await browser.newPage({ viewport: { width: 1280, height: 800 }, ...options });
  const url = pathToFileURL(file).href, faults = [];
  page.on("console", (message) => faults.push(message.text()));
  page.on("pageerror", (error) => faults.push(error.stack));
  page.on("request", (request) => request.url() === url || faults.push(request.url()));
  await page.goto(url);
  await settled(page).catch((error) => Promise.reject(new Error(faults.join("\n") || error)));
  return { page, faults };
}
