/** The matrix product of a supernode-panel update, on four lanes of each line. */
import { indexAt } from "./access.ts";
import { f64x2, type usize, v128 } from "./builtins.ts";

const LINE: usize = 64;

/** x − a·b, rounded twice. */
export function lessProduct(x: v128, a: v128, b: v128): v128 {
  return f64x2.sub(x, f64x2.mul(a, b));
}

function storeFour(target: usize, low: v128, high: v128): void {
  v128.store(target, low);
  v128.store(target, high, 16);
}

/** x −= Σ l[k] · u[k] over k < depth, where l[k] lie `stride` bytes apart and u[k] are lines. */
export function updateRow(depth: usize, l: usize, stride: usize, u: usize, x: usize): void {
  let low = v128.load(x), high = v128.load(x, 16);
  for (const end = u + depth * LINE; u < end; u += LINE, l += stride) {
    const factor = v128.load64_splat(l);
    low = lessProduct(low, factor, v128.load(u));
    high = lessProduct(high, factor, v128.load(u, 16));
  }
  storeFour(x, low, high);
}

/** `updateRow` on four rows, whose sixteen values stay in registers. */
function updateFourRows(
  depth: usize,
  l: usize,
  stride: usize,
  u: usize,
  lines: usize,
  offset: usize,
): void {
  const a = indexAt(lines, 0) + offset, b = indexAt(lines, 1) + offset;
  const c = indexAt(lines, 2) + offset, d = indexAt(lines, 3) + offset;
  let a0 = v128.load(a), a1 = v128.load(a, 16), b0 = v128.load(b), b1 = v128.load(b, 16);
  let c0 = v128.load(c), c1 = v128.load(c, 16), d0 = v128.load(d), d1 = v128.load(d, 16);
  const end = u + depth * LINE;
  do {
    const u0 = v128.load(u), u1 = v128.load(u, 16);
    const ab = v128.load(l), cd = v128.load(l, 16);
    let factor = f64x2.shuffle(ab, ab, 0, 0);
    a0 = lessProduct(a0, factor, u0);
    a1 = lessProduct(a1, factor, u1);
    factor = f64x2.shuffle(ab, ab, 1, 1);
    b0 = lessProduct(b0, factor, u0);
    b1 = lessProduct(b1, factor, u1);
    factor = f64x2.shuffle(cd, cd, 0, 0);
    c0 = lessProduct(c0, factor, u0);
    c1 = lessProduct(c1, factor, u1);
    factor = f64x2.shuffle(cd, cd, 1, 1);
    d0 = lessProduct(d0, factor, u0);
    d1 = lessProduct(d1, factor, u1);
    l += stride;
    u += LINE;
  } while (u < end);
  storeFour(a, a0, a1);
  storeFour(b, b0, b1);
  storeFour(c, c0, c1);
  storeFour(d, d0, d1);
}

/** The update by a single column, whose multipliers stay in registers. */
function updateByColumn(n: usize, l: usize, u: usize, lines: usize, offset: usize): void {
  const u0 = v128.load(u), u1 = v128.load(u, 16);
  for (const end = lines + (n << 2); lines < end; lines += 4, l += 8) {
    const x = indexAt(lines, 0) + offset, factor = v128.load64_splat(l);
    storeFour(x, lessProduct(v128.load(x), factor, u0), lessProduct(v128.load(x, 16), factor, u1));
  }
}

/** X −= L·U for an n × depth block L, in the four lanes that start `offset` bytes into a line. */
export function updateLines(
  n: usize,
  depth: usize,
  l: usize,
  stride: usize,
  u: usize,
  lines: usize,
  offset: usize,
): void {
  u += offset;
  if (depth === 1) return updateByColumn(n, l, u, lines, offset);
  let i: usize = 0;
  for (; i + 4 <= n; i += 4) {
    updateFourRows(depth, l + (i << 3), stride, u, lines + (i << 2), offset);
  }
  for (; i < n; i++) updateRow(depth, l + (i << 3), stride, u, indexAt(lines, i) + offset);
}

/** X −= l·uᵀ in all eight lanes, for a single column l of n entries. */
export function updateWholeLines(n: usize, l: usize, u: usize, lines: usize): void {
  const u0 = v128.load(u), u1 = v128.load(u, 16), u2 = v128.load(u, 32), u3 = v128.load(u, 48);
  for (const end = lines + (n << 2); lines < end; lines += 4, l += 8) {
    const x = indexAt(lines, 0), factor = v128.load64_splat(l);
    v128.store(x, lessProduct(v128.load(x), factor, u0));
    v128.store(x, lessProduct(v128.load(x, 16), factor, u1), 16);
    v128.store(x, lessProduct(v128.load(x, 32), factor, u2), 32);
    v128.store(x, lessProduct(v128.load(x, 48), factor, u3), 48);
  }
}
