/** The leaves of nested objects as text, by dotted path: `{a: {b: 1}}` gives "a.b" → "1". */
export function flatten(value: unknown, path = ""): Map<string, string> {
  if (typeof value !== "object" || value === null || Array.isArray(value)) {
    return new Map([[path, typeof value === "string" ? value : JSON.stringify(value)]]);
  }
  return new Map(
    Object.entries(value).flatMap((
      [key, item],
    ) => [...flatten(item, path ? `${path}.${key}` : key)]),
  );
}
