/** The size of the report of 2,000 matrices by 40 configurations, and how soon it can be used. */
import { pathToFileURL } from "node:url";
import { formatSeconds } from "../src/base/units.ts";
import { writeReport } from "../src/report/mod.ts";
import { launch, open, settled } from "../tests/support/browser.ts";
import { scratch } from "../tests/support/cli.ts";
import { randomRun } from "../tests/support/reports.ts";

const MAX_BYTES = 15e6, MAX_SECONDS = 3;

async function measure<T>(label: string, work: () => Promise<T>): Promise<[T, number]> {
  const start = performance.now(), result = await work();
  const seconds = (performance.now() - start) / 1000;
  console.log(`${label}: ${formatSeconds(seconds)}`);
  return [result, seconds];
}

async function main(): Promise<boolean> {
  using folder = scratch();
  const small = randomRun(150, 10), large = randomRun(2000, 40);
  await measure("write the page and tables, 150 × 10", () => writeReport(small, folder.path));
  await measure(
    "the same with figure files",
    () => writeReport(small, folder.path, { figures: true }),
  );
  const [file] = await measure(
    "write the page and tables, 2000 × 40",
    () => writeReport(large, folder.path),
  );
  const { size } = await Deno.stat(file);
  console.log(`size of the page: ${(size / 1e6).toFixed(1)} MB`);

  await using browser = await launch();
  await (await browser.newPage()).close();
  const first = await browser.newPage();
  const [, seconds] = await measure(
    "open it, until the filters and the profile are there",
    async () => {
      await first.goto(pathToFileURL(file).href, { waitUntil: "commit" });
      await first.waitForSelector("#profiles table");
    },
  );
  await first.close();
  const [{ page, faults }] = await measure(
    "open it, until every section is drawn",
    () => open(browser, file),
  );
  await measure("toggle a configuration, every section redrawn", async () => {
    await page.click("#config-0");
    await settled(page);
  });
  for (const fault of faults) console.error(fault);
  return size < MAX_BYTES && seconds < MAX_SECONDS && faults.length === 0;
}

if (!await main()) {
  console.error(`missed: under ${MAX_BYTES / 1e6} MB and ${MAX_SECONDS} s, with no fault`);
  Deno.exit(1);
}
