// A pipeline with its own preconditioner and solver: matsweep run own_methods.ts
import {
  definePreconditioner,
  defineSolver,
  diagonal,
  type PipelineInput,
  z,
  ZeroPivotError,
} from "matsweep";

/** M = D/ω + L, one forward sweep of successive over-relaxation. */
const sor = definePreconditioner({
  name: "sor",
  summary: "A forward SOR sweep",
  options: z.strictObject({ omega: z.number().gt(0).lt(2).default(1) }),
  setup(a, { omega }) {
    const { rows, rowStart, colIndex, values } = a;
    const d = diagonal(a);
    if (d.includes(0)) throw new ZeroPivotError(d.indexOf(0), "structural");
    return {
      nonzeros: rows,
      apply(r, z): void {
        for (let i = 0; i < rows; i++) {
          let sum = r[i];
          for (let p = rowStart[i]; colIndex[p] < i; p++) sum -= values[p] * z[colIndex[p]];
          z[i] = omega * sum / d[i];
        }
      },
    };
  },
});

/** x ← x + M⁻¹(b − Ax). */
const richardson = defineSolver({
  name: "richardson",
  summary: "Preconditioned Richardson iteration",
  options: z.strictObject({}),
  solve(iteration) {
    const { x, target } = iteration, r = iteration.vector(), step = iteration.vector();
    for (let size = iteration.residual(r); !(size <= target);) {
      if (iteration.exhausted) return "limit";
      iteration.precondition(r, step);
      if (!step.every(Number.isFinite)) return "non-finite";
      for (let i = 0; i < x.length; i++) x[i] += step[i];
      size = iteration.residual(r);
      iteration.step(size);
    }
    return "converged";
  },
});

export default {
  methods: { preconditioners: [sor], solvers: [richardson] },
  matrices: [{ gallery: "poisson-2d:size=8" }, { gallery: "poisson-2d:size=16" }],
  grid: [{
    preconditioner: [{ method: "sor", omega: [1, 1.6] }, "iluk"],
    solver: ["gmres", "richardson"],
  }],
} satisfies PipelineInput;
