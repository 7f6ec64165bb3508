import { createHash } from "node:crypto";
import { InputError } from "../base/errors.ts";
import { hasMatrixExtension, listMatrices, matrixName } from "../formats/mod.ts";
import { type RemoteFile, withoutPassword } from "./cache/remote_file.ts";
import type { Context } from "./context.ts";
import { resolveNist } from "./nist_source.ts";
import { type Candidate, UNKNOWN_ENTRIES } from "./ref.ts";
import { resolveSuiteSparse } from "./suitesparse/source.ts";
import { longerNames } from "./unique_names.ts";

const SUITESPARSE_URL = /^https?:\/\/sparse\.tamu\.edu\/(?:MM\/)?([\w-]+\/[\w-]+)(?:\.tar\.gz)?$/;
const NIST_URL = /^https?:\/\/math\.nist\.gov\/pub\/MatrixMarket2\/(.+)\.mtx\.gz$/;

/** Whether the text is meant as a web address. */
export function isUrl(text: string): boolean {
  return /^(https?|ftps?):\/\//i.test(text);
}

/** The matrices at a URL, or the one named after its "#". An archive is downloaded to see. */
export async function resolveUrl(text: string, context: Context): Promise<Candidate[]> {
  const [, key] = SUITESPARSE_URL.exec(text) ?? [], [, nistPath] = NIST_URL.exec(text) ?? [];
  if (key) return await resolveSuiteSparse(key, context);
  if (nistPath) return resolveNist(nistPath, context);

  const url = URL.parse(text);
  if (!url?.protocol.startsWith("http")) throw new InputError(`"${text}" is no http or https URL`);
  const named = decode(url.hash.slice(1));
  url.hash = "";
  const parts = [url.host, ...url.pathname.split("/").filter(Boolean).map(decode)];
  const fileName = parts.at(-1)!, file = remoteFile(url.href, fileName);
  const listed = named || hasMatrixExtension(fileName) ? [] : await listRemote(file, context);
  const members = listed.length > 1 ? listed : [named || undefined];
  const downloadBytes = context.cache.bytesToFetch(file);
  return members.map((member) => {
    const name = matrixName(member ?? fileName);
    return {
      name,
      longerNames: longerNames(
        name,
        member ? [...parts.slice(0, -1), matrixName(fileName), ...member.split("/")] : parts,
      ),
      origin: withoutPassword(member ? `${url.href}#${encodeURI(member)}` : url.href),
      expectedEntries: UNKNOWN_ENTRIES,
      downloadBytes,
      source: { kind: "remote", file, ...member && { member } },
    };
  });
}

function remoteFile(url: string, fileName: string): RemoteFile {
  const hash = createHash("sha256").update(url).digest("hex").slice(0, 16);
  const safeName = fileName.slice(-100).replace(/[^\w.-]|^\./g, "_");
  return { url, key: `url/${hash}/${safeName}`, site: "other", expectedBytes: 1 << 20 };
}

async function listRemote(file: RemoteFile, { cache, dryRun, exact }: Context): Promise<string[]> {
  if (dryRun && cache.bytesToFetch(file) > 0) return [];
  try {
    using lease = await cache.obtain(file);
    return await listMatrices(lease.path);
  } catch (error) {
    if (exact || !(error instanceof InputError)) throw error;
    return [];
  }
}

function decode(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
