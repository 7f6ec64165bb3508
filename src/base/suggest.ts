import { distance } from "fastest-levenshtein";

/** The candidate that `word` is most likely a slip for, if any is close. */
export function nearMiss(word: string, candidates: Iterable<string>): string | undefined {
  const typed = word.toLowerCase();
  let best: string | undefined;
  let least = Math.max(2, typed.length / 3) + 0.5;
  for (const candidate of candidates) {
    const known = candidate.toLowerCase();
    const shorter = Math.min(typed.length, known.length);
    const abbreviated = shorter >= 3 && (known.startsWith(typed) || typed.startsWith(known));
    const cost = Math.min(distance(typed, known), abbreviated ? 2 : Infinity);
    if (cost < least && cost < typed.length) [best, least] = [candidate, cost];
  }
  return best;
}

/** A clause to end an "unknown …" message with: the near miss, or else the choices. */
export function suggest(word: string, candidates: readonly string[]): string {
  const near = nearMiss(word, candidates);
  if (near !== undefined) return `; did you mean "${near}"?`;
  return candidates.length > 0 && candidates.length <= 30
    ? `; expected one of ${candidates.join(", ")}`
    : "";
}
