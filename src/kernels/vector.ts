/** Vector operations. Outputs come last, and may be one of the inputs unless said otherwise. */
import { isSafeSumOfSquares, norm2 } from "../sparse/mod.ts";
import type { Indices, Vector, Workspace } from "./workspace.ts";

/** xᵀy. */
export function dot(space: Workspace, x: Vector, y: Vector): number {
  return space.kernels.dot(x.length, x.byteOffset, y.byteOffset);
}

/** ‖x‖₂, free of overflow and underflow. */
export function norm(space: Workspace, x: Vector): number {
  const sum = dot(space, x, x);
  return isSafeSumOfSquares(sum) ? Math.sqrt(sum) : norm2(x);
}

/** y = x. */
export function copy(space: Workspace, x: Vector, y: Vector): void {
  scaleVector(space, 1, x, y);
}

/** y = αx. */
export function scaleVector(space: Workspace, alpha: number, x: Vector, y: Vector): void {
  space.kernels.scale(x.length, alpha, x.byteOffset, y.byteOffset);
}

/** y += αx. */
export function axpy(space: Workspace, alpha: number, x: Vector, y: Vector): void {
  space.kernels.axpy(x.length, alpha, x.byteOffset, y.byteOffset);
}

/** z = αx + βy. */
export function combine(
  space: Workspace,
  alpha: number,
  x: Vector,
  beta: number,
  y: Vector,
  z: Vector,
): void {
  space.kernels.combine(x.length, alpha, x.byteOffset, beta, y.byteOffset, z.byteOffset);
}

/** y[i] = d[i] · x[i]. */
export function multiplyEntries(space: Workspace, d: Vector, x: Vector, y: Vector): void {
  space.kernels.multiplyEntries(x.length, d.byteOffset, x.byteOffset, y.byteOffset);
}

/** y[i] = d[i] · x[order[i]], with d = 1 if null. y must not be x. */
export function gather(
  space: Workspace,
  order: Indices,
  d: Vector | null,
  x: Vector,
  y: Vector,
): void {
  space.kernels.gather(
    order.length,
    order.byteOffset,
    d?.byteOffset ?? 0,
    x.byteOffset,
    y.byteOffset,
  );
}

/** y[order[i]] = d[i] · x[i], with d = 1 if null. y must not be x. */
export function scatter(
  space: Workspace,
  order: Indices,
  d: Vector | null,
  x: Vector,
  y: Vector,
): void {
  space.kernels.scatter(
    order.length,
    order.byteOffset,
    d?.byteOffset ?? 0,
    x.byteOffset,
    y.byteOffset,
  );
}

/** h[k] = v[first + k]ᵀw for k < 4, in one pass. The four must have been allocated in a row. */
export function dot4(
  space: Workspace,
  v: readonly Vector[],
  first: number,
  w: Vector,
  h: Vector,
): void {
  const address = v[first].byteOffset, stride = v[first + 1].byteOffset - address;
  space.kernels.dot4(w.length, address, stride, w.byteOffset, h.byteOffset);
}

/** w += Σ h[k] · v[first + k] for k < 4, in one pass. The four must have been allocated in a row. */
export function axpy4(
  space: Workspace,
  v: readonly Vector[],
  first: number,
  h: Vector,
  w: Vector,
): void {
  const address = v[first].byteOffset, stride = v[first + 1].byteOffset - address;
  space.kernels.axpy4(w.length, address, stride, h.byteOffset, w.byteOffset);
}
