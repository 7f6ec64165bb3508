/** Filters as they are written on a command line. */
import { OptionError, parseOptions } from "../../base/options.ts";
import { type Filter, filterSchema, RANGE_KEYS, TEXT_KEYS } from "./filter.ts";

/** The filter of values such as `{ rows: "5000..1e6", symmetric: "false" }`. */
export function parseFilter(values: Readonly<Record<string, unknown>>): Filter {
  const entries = Object.entries(values).map(([key, value]) => {
    if (Object.hasOwn(TEXT_KEYS, key)) return [key, [value].flat().map(String)];
    if (Object.hasOwn(RANGE_KEYS, key)) return [key, parseRange(key, String(value))];
    return [key, value === "true" || value === "false" ? value === "true" : value];
  });
  return parseOptions(filterSchema, Object.fromEntries(entries));
}

function parseRange(key: string, text: string): unknown {
  const ends = text.split("..").map((end) => end.trim() === "" ? undefined : Number(end));
  if (ends.length > 2 || ends.some(Number.isNaN) || ends.every((end) => end === undefined)) {
    throw new OptionError([key], `must be N, MIN..MAX, MIN.. or ..MAX, not "${text}"`);
  }
  return ends.length === 1 ? ends[0] : { min: ends[0], max: ends[1] };
}
