import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { matsweep, ROOT, scratch } from "../support/cli.ts";
import { matrixPath } from "../support/shared.ts";
import { rows } from "../support/sweeps.ts";

Deno.test("SciPy, Octave and Eigen solve real matrices beside the built-in methods", async () => {
  using folder = scratch();
  cpSync(`${ROOT}examples/adapters`, folder.path, { recursive: true });
  const args = ["-O1", "-DNDEBUG", "-I/usr/include/eigen3", "eigen_ilut.cpp", "-o", "eigen_ilut"];
  assert.ok(
    (await new Deno.Command("g++", { args, cwd: folder.path, stderr: "inherit" }).output()).success,
  );

  const matrices = ["sherman4", "orsirr_1"].map(matrixPath);
  const { code, stdout, stderr } = await matsweep(
    ["run", "sweep.yaml", "--matrices", ...matrices],
    { cwd: folder.path },
  );
  assert.equal(code, 0, stderr);
  const trials = await rows(folder, "SELECT * FROM results");
  assert.equal(trials.length, 12);
  for (const { config, status, timing, residual, iterations, fill, message } of trials) {
    assert.deepEqual([status, timing], [
      "converged",
      /^(ilutp|auto)/.test(config) ? "measured" : "reported",
    ], `${config}: ${message}`);
    assert.ok(residual <= 1e-8 && iterations > 0 && iterations <= 500 && fill > 0.3, config);
  }
  const report = Deno.readTextFileSync(folder.file(/^Report: (.*)$/m.exec(stdout)[1]));
  for (const name of ["scipy droptol=0.01", "octave", "eigen", "auto"]) {
    assert.ok(report.includes(name), name);
  }
});
