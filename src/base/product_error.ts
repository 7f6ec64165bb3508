/** u·v − product exactly, where product is u·v rounded (Dekker 1971). Not finite beyond 1e300. */
export function productError(u: number, v: number, product: number): number {
  const uHigh = highHalf(u), uLow = u - uHigh, vHigh = highHalf(v), vLow = v - vHigh;
  return uHigh * vHigh - product + uHigh * vLow + uLow * vHigh + uLow * vLow;
}

function highHalf(x: number): number {
  const spread = (2 ** 27 + 1) * x;
  return spread - (spread - x);
}
