/**
 * Multiplies out the lists among an object's values. The last key varies fastest.
 *
 * @example
 * ```ts
 * multiplyOut({ a: [1, 2], b: 3 }); // [{ a: 1, b: 3 }, { a: 2, b: 3 }]
 * ```
 */
export function multiplyOut(options: Readonly<Record<string, unknown>>): Record<string, unknown>[] {
  let points: Record<string, unknown>[] = [{}];
  for (const [key, value] of Object.entries(options)) {
    const choices: unknown[] = Array.isArray(value) ? value : [value];
    points = points.flatMap((point) => choices.map((choice) => ({ ...point, [key]: choice })));
  }
  return points;
}
