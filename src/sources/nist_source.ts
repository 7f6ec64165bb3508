import { InputError } from "../base/errors.ts";
import { siteFile } from "./cache/remote_file.ts";
import type { Context } from "./context.ts";
import { type Candidate, UNKNOWN_ENTRIES } from "./ref.ts";

/** NIST publishes no index, and most of its matrices are smaller than this. */
const EXPECTED_BYTES = 1 << 20;

/** The matrix of NIST's Matrix Market at `collection/set/name`. */
export function resolveNist(text: string, { cache }: Context): Candidate[] {
  const path = text.replace(/\.mtx(\.gz)?$/, "");
  if (!/^(\w[\w.+-]*\/){2}\w[\w.+-]*$/.test(path)) {
    throw new InputError(
      `expected collection/set/name, such as Harwell-Boeing/smtape/bp___200, not "${text}"`,
    );
  }
  const file = siteFile("nist", `pub/MatrixMarket2/${path}.mtx.gz`, EXPECTED_BYTES);
  const rhs = { ...siteFile("nist", `pub/MatrixMarket2/${path}_rhs1.mtx.gz`, 0), optional: true };
  return [{
    name: path.split("/")[2],
    longerNames: [path],
    origin: `nist:${path}`,
    expectedEntries: UNKNOWN_ENTRIES,
    downloadBytes: cache.bytesToFetch(file),
    source: { kind: "remote", file, rhs },
  }];
}
