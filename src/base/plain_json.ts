const { rawJSON } = JSON as JSON & { rawJSON(text: string): unknown };

/**
 * JSON for other programs. It has no infinity, so that is the string "Infinity" or "-Infinity", and
 * NaN is "NaN"; a bigint is a number with all its digits.
 */
export function plainJson(value: unknown, indent = 0): string {
  return JSON.stringify(value, (_, item) => {
    if (typeof item === "bigint") return rawJSON(String(item));
    return typeof item === "number" && !Number.isFinite(item) ? String(item) : item;
  }, indent);
}
