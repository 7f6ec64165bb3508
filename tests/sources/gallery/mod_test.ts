import assert from "node:assert/strict";
import { GALLERY, galleryProblem } from "../../../src/sources/gallery/mod.ts";
import { multiply, nnz, toDense } from "../../../src/sparse/mod.ts";
import { assertClose, denseSolve, times, transposed } from "../../support/matrices.ts";

const { sin, cos, PI, sqrt, hypot } = Math;

function generate(name, options) {
  const problem = galleryProblem(name);
  return problem.generate(problem.options.parse(options));
}

/** f at the points of the grid, x fastest. */
function sample(dimensions, size, f) {
  return Float64Array.from(
    { length: size ** dimensions },
    (_, i) =>
      f(
        [0, 1, 2].slice(0, dimensions).map((k) =>
          (Math.floor(i / size ** k) % size + 1) / (size + 1)
        ),
      ),
  );
}

const product = (factors) => factors.reduce((a, b) => a * b, 1);
const sum = (terms) => terms.reduce((a, b) => a + b, 0);

for (const problem of GALLERY) {
  Deno.test(`${problem.name} is sorted, nonsingular and within its estimate`, () => {
    for (const size of [2, 3, 4]) {
      const options = problem.options.parse({ size }), a = problem.generate(options);
      assert(nnz(a) <= problem.entries(options) && nnz(a) === a.values.length);
      for (let i = 0; i < a.rows; i++) {
        const columns = [...a.colIndex.subarray(a.rowStart[i], a.rowStart[i + 1])];
        assert(columns.every((j, k) => j > (columns[k - 1] ?? -1) && j < a.cols));
      }
      const dense = toDense(a), x = dense.map((_, i) => sin(i + 1));
      assertClose(denseSolve(dense, times(dense, x)), x, 1e-8);
    }
    const options = problem.options.parse({ size: 20 });
    assert(nnz(problem.generate(options)) > 0.9 * problem.entries(options));
  });
}

Deno.test("sines are the eigenvectors of Poisson and Helmholtz", () => {
  const size = 6, h = 1 / 7;
  const cases = [["poisson-2d", 2], ["poisson-3d", 3], ["helmholtz-2d", 2, { wavenumber: 9 }]];
  for (const [name, dimensions, options] of cases) {
    const modes = [1, 4, 2].slice(0, dimensions);
    const u = sample(dimensions, size, (x) => product(modes.map((k, d) => sin(k * PI * x[d]))));
    const shift = ((options?.wavenumber ?? 0) * h) ** 2;
    const lambda = sum(modes.map((k) => 2 - 2 * cos(k * PI * h))) - shift;
    assertClose(multiply(generate(name, { size, ...options }), u), u.map((v) => lambda * v));
  }
});

Deno.test("convection-diffusion is exact on quadratics, and upwinding adds diffusion", () => {
  const size = 5, h = 1 / 6, peclet = 30, bump = (t) => t * (1 - t);
  for (const dimensions of [2, 3]) {
    for (const [scheme, diffusion] of [["central", 1], ["upwind", 1 + peclet * h / 2]]) {
      const a = generate(`convection-diffusion-${dimensions}d`, { size, peclet, scheme });
      const u = (x) => product(x.map(bump));
      const f = (x) => sum(x.map((t) => u(x) / bump(t) * (2 * diffusion + peclet * (1 - 2 * t))));
      assertClose(
        multiply(a, sample(dimensions, size, u)),
        sample(dimensions, size, (x) => h * h * f(x)),
      );
    }
  }
});

Deno.test("convdiff has the nonsymmetry that is asked for", () => {
  for (const eta of [3e-4, 3e-1]) {
    const a = toDense(generate("convdiff", { size: 7, eta })), t = transposed(a).flat();
    const norm = (sign) => hypot(...a.flat().map((value, p) => value + sign * t[p]));
    assertClose([norm(-1) / norm(1) / eta], [1]);
  }
});

Deno.test("convdiff is an isotropic diffusion with a wind along the base", () => {
  const size = 5, centre = 12, a = generate("convdiff", { size, eta: 0.3 });
  const apply = (f) => {
    const at = (i, j) => f(i + j / 2, j * sqrt(3) / 2);
    const u = Float64Array.from({ length: 25 }, (_, p) => at(p % 5 - 2, Math.floor(p / 5) - 2));
    return multiply(a, u)[centre];
  };
  const terms = [() => 1, (_, y) => y, (x, y) => x * y, (x) => x * x, (_, y) => y * y];
  assertClose(terms.map(apply), [0, 0, 0, -3, -3]);
  assert(apply((x) => x) > 0);
});

Deno.test("Stokes is symmetric, and its velocity converges at second order", () => {
  const error = (m) => {
    const a = toDense(generate("stokes-2d", { size: m })), h = 1 / m;
    assert.deepEqual(a, transposed(a));
    // The stream function is sin²(πx) sin²(πy) / π, and the pressure is xy.
    const u = (x, y) => sin(PI * x) ** 2 * sin(2 * PI * y);
    const minusLaplacian = (x, y) => 2 * PI ** 2 * sin(2 * PI * y) * (1 - 2 * cos(2 * PI * x));
    const onFaces = (first, second) => [
      ...Array.from(
        { length: m * (m - 1) },
        (_, i) => first((i % (m - 1) + 1) * h, (Math.floor(i / (m - 1)) + 0.5) * h),
      ),
      ...Array.from(
        { length: m * (m - 1) },
        (_, i) => second((i % m + 0.5) * h, (Math.floor(i / m) + 1) * h),
      ),
    ];
    const force = onFaces((x, y) => minusLaplacian(x, y) + y, (x, y) => x - minusLaplacian(y, x));
    const solution = denseSolve(a, a.map((_, i) => h * h * (force[i] ?? 0)));
    const exact = onFaces(u, (x, y) => -u(y, x));
    return hypot(...exact.map((value, i) => value - solution[i])) / hypot(...exact);
  };
  const ratio = error(5) / error(10);
  assert(ratio > 3.8 && ratio < 4.5, `${ratio}`);
});

Deno.test("the KKT system gives the optimal control of an eigenfunction", () => {
  const size = 4, h = 1 / 5, beta = 0.002, a = toDense(generate("kkt", { size, beta }));
  assert.deepEqual(a, transposed(a));
  const target = [...sample(2, size, ([x, y]) => sin(PI * x) * sin(PI * y))];
  // With u = λy, the cost ½(y − 1)² + ½β(λy)² is least at this y.
  const lambda = (4 - 4 * cos(PI * h)) / h ** 2, y = 1 / (1 + beta * lambda ** 2);
  assertClose(
    denseSolve(a, a.map((_, i) => h * h * (target[i] ?? 0))),
    [y, lambda * y, beta * lambda * y].flatMap((factor) => target.map((value) => factor * value)),
  );
});

Deno.test("the block system is a sum of two Kronecker products", () => {
  const c = toDense(generate("convection-diffusion-2d", { size: 3, peclet: 5 }));
  const d = [[1, 1 / 2, 1 / 3], [1 / 2, 1, 1 / 2], [1 / 3, 1 / 2, 1]];
  const s = [[0, 7, 7], [-7, 0, 7], [-7, -7, 0]];
  const expected = c.flatMap((row, i) =>
    d.flatMap((_, p) =>
      row.flatMap((weight, j) => d[p].map((value, q) => weight * value + (i === j ? s[p][q] : 0)))
    )
  );
  const a = generate("block-structured", { size: 3, peclet: 5, blockSize: 3, coupling: 7 });
  assertClose(toDense(a).flat(), expected);
});
