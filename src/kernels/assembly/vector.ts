import { addProduct, indexAt, setValue, sumLanes, valueAt } from "./access.ts";
import { type f64, f64x2, type usize, v128 } from "./builtins.ts";

export function dot(n: usize, x: usize, y: usize): f64 {
  let s0 = f64x2.splat(0), s1 = s0, s2 = s0, s3 = s0;
  let p: usize = 0;
  for (const end = (n & ~7) << 3; p < end; p += 64) {
    const xp = x + p, yp = y + p;
    s0 = addProduct(s0, v128.load(xp), v128.load(yp));
    s1 = addProduct(s1, v128.load(xp, 16), v128.load(yp, 16));
    s2 = addProduct(s2, v128.load(xp, 32), v128.load(yp, 32));
    s3 = addProduct(s3, v128.load(xp, 48), v128.load(yp, 48));
  }
  let sum = sumLanes(f64x2.add(f64x2.add(s0, s1), f64x2.add(s2, s3)));
  for (let i = n & ~7; i < n; i++) sum += valueAt(x, i) * valueAt(y, i);
  return sum;
}

export function combine(n: usize, alpha: f64, x: usize, beta: f64, y: usize, z: usize): void {
  const a = f64x2.splat(alpha), b = f64x2.splat(beta);
  for (let p: usize = 0, end = (n & ~3) << 3; p < end; p += 32) {
    const xp = x + p, yp = y + p, zp = z + p;
    v128.store(zp, addProduct(f64x2.mul(b, v128.load(yp)), a, v128.load(xp)));
    v128.store(zp, addProduct(f64x2.mul(b, v128.load(yp, 16)), a, v128.load(xp, 16)), 16);
  }
  for (let i = n & ~3; i < n; i++) setValue(z, i, beta * valueAt(y, i) + alpha * valueAt(x, i));
}

export function axpy(n: usize, alpha: f64, x: usize, y: usize): void {
  const a = f64x2.splat(alpha);
  for (let p: usize = 0, end = (n & ~3) << 3; p < end; p += 32) {
    const xp = x + p, yp = y + p;
    v128.store(yp, addProduct(v128.load(yp), a, v128.load(xp)));
    v128.store(yp, addProduct(v128.load(yp, 16), a, v128.load(xp, 16)), 16);
  }
  for (let i = n & ~3; i < n; i++) setValue(y, i, valueAt(y, i) + alpha * valueAt(x, i));
}

export function scale(n: usize, alpha: f64, x: usize, y: usize): void {
  const a = f64x2.splat(alpha);
  for (let p: usize = 0, end = (n & ~1) << 3; p < end; p += 16) {
    v128.store(y + p, f64x2.mul(a, v128.load(x + p)));
  }
  if (n & 1) setValue(y, n - 1, alpha * valueAt(x, n - 1));
}

export function multiplyEntries(n: usize, d: usize, x: usize, y: usize): void {
  for (let p: usize = 0, end = (n & ~1) << 3; p < end; p += 16) {
    v128.store(y + p, f64x2.mul(v128.load(d + p), v128.load(x + p)));
  }
  if (n & 1) setValue(y, n - 1, valueAt(d, n - 1) * valueAt(x, n - 1));
}

export function gather(n: usize, order: usize, d: usize, x: usize, y: usize): void {
  for (let i: usize = 0; i < n; i++) {
    const value = valueAt(x, indexAt(order, i));
    setValue(y, i, d ? valueAt(d, i) * value : value);
  }
}

export function scatter(n: usize, order: usize, d: usize, x: usize, y: usize): void {
  for (let i: usize = 0; i < n; i++) {
    const value = valueAt(x, i);
    setValue(y, indexAt(order, i), d ? valueAt(d, i) * value : value);
  }
}

export function dot4(n: usize, v: usize, stride: usize, w: usize, h: usize): void {
  const v1 = v + stride, v2 = v1 + stride, v3 = v2 + stride;
  let s0 = f64x2.splat(0), s1 = s0, s2 = s0, s3 = s0;
  for (let p: usize = 0, end = (n & ~1) << 3; p < end; p += 16) {
    const x = v128.load(w + p);
    s0 = addProduct(s0, x, v128.load(v + p));
    s1 = addProduct(s1, x, v128.load(v1 + p));
    s2 = addProduct(s2, x, v128.load(v2 + p));
    s3 = addProduct(s3, x, v128.load(v3 + p));
  }
  const last = n - 1, odd = n & 1 ? valueAt(w, last) : 0.0;
  setValue(h, 0, sumLanes(s0) + odd * valueAt(v, last));
  setValue(h, 1, sumLanes(s1) + odd * valueAt(v1, last));
  setValue(h, 2, sumLanes(s2) + odd * valueAt(v2, last));
  setValue(h, 3, sumLanes(s3) + odd * valueAt(v3, last));
}

export function axpy4(n: usize, v: usize, stride: usize, h: usize, w: usize): void {
  const v1 = v + stride, v2 = v1 + stride, v3 = v2 + stride;
  const h0 = v128.load64_splat(h), h1 = v128.load64_splat(h, 8);
  const h2 = v128.load64_splat(h, 16), h3 = v128.load64_splat(h, 24);
  for (let p: usize = 0, end = (n & ~1) << 3; p < end; p += 16) {
    let x = addProduct(v128.load(w + p), h0, v128.load(v + p));
    x = addProduct(x, h1, v128.load(v1 + p));
    x = addProduct(x, h2, v128.load(v2 + p));
    v128.store(w + p, addProduct(x, h3, v128.load(v3 + p)));
  }
  if (n & 1) {
    let x = valueAt(w, n - 1);
    for (let k: usize = 0; k < 4; k++) x += valueAt(h, k) * valueAt(v + k * stride, n - 1);
    setValue(w, n - 1, x);
  }
}

export function clear(address: usize, bytes: usize): void {
  // Allocations are padded to 64 bytes, so rounding up to a whole pair is safe.
  for (let p: usize = 0; p < bytes; p += 16) v128.store(address + p, f64x2.splat(0));
}
