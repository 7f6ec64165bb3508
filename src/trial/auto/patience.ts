/** The steps before an attempt is first judged: they cost about as much as building the next. */
const GRACE_STEPS = 50;

/**
 * A `giveUp` test for a solve that may take `allowance` steps to reach `target`: true once, at the
 * pace of the later half of its steps, it would need more. It reads no clock, so runs repeat.
 */
export function impatience(
  target: number,
  allowance: number,
): (estimates: readonly number[]) => boolean {
  // The least residual up to each step, since only GMRES's never rises.
  const least: number[] = [];
  return (estimates) => {
    const steps = estimates.length,
      latest = estimates[steps - 1],
      before = least.at(-1) ?? Infinity;
    const now = latest < before ? latest : before;
    least.push(now);
    if (steps < GRACE_STEPS || now <= target) return false;
    const window = steps >> 1, pace = Math.log(least[steps - 1 - window] / now) / window;
    return !(steps + Math.log(now / target) / pace <= allowance);
  };
}
