/** JSON that keeps infinities and NaN, which it writes as `{"$number": "Infinity"}`. */
export function toJson(value: unknown): string {
  return JSON.stringify(
    value,
    (_, item) => typeof item === "number" && !Number.isFinite(item) ? { $number: `${item}` } : item,
  );
}

/** The inverse of {@linkcode toJson}. */
export function fromJson(text: string): unknown {
  if (!text.includes('"$number"')) return JSON.parse(text);
  return JSON.parse(text, (_, item) => typeof item?.$number === "string" ? +item.$number : item);
}
