import assert from "node:assert/strict";
import { matsweep, scratch } from "../support/cli.ts";

const SWAP = "%%MatrixMarket matrix coordinate real general\n2 2 2\n1 2 1\n2 1 2\n";

Deno.test("solve explains a failure, and the command that it suggests succeeds", async () => {
  using folder = scratch();
  folder.write("swap.mtx", SWAP);
  const failed = await matsweep(["solve", "swap.mtx", "--precond", "ilut:lfil=5"], {
    cwd: folder.path,
  });
  assert.equal(failed.code, 0);
  assert.match(failed.stdout, /status +zero-pivot[^]*zero pivot in row 1/);
  const suggested = /matsweep (solve .*)/.exec(failed.stdout)[1].split(" ");
  const { stdout } = await matsweep([...suggested, "--format", "json"], { cwd: folder.path });
  assert.equal(JSON.parse(stdout).status, "converged");
});

Deno.test("solve names a bad option or a bad file, and exits with 2", async () => {
  using folder = scratch();
  folder.write("cut.mtx", SWAP.slice(0, -6));
  for (
    const [args, message] of [
      [["cut.mtx", "--precond", "ilut:lfill=5"], /did you mean "lfil"\?/],
      [["cut.mtx", "--precond", "ilut:lfil"], /expected key=value/],
      [["cut.mtx", "--precond", "none"], /cut\.mtx/],
    ]
  ) {
    const { code, stderr } = await matsweep(["solve", ...args], { cwd: folder.path });
    assert.equal(code, 2);
    assert.match(stderr, message);
  }
});
