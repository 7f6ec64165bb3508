import { InputError } from "../../base/errors.ts";

const SITES = { suitesparse: "https://sparse.tamu.edu", nist: "https://math.nist.gov" };

/** A file to download. */
export interface RemoteFile {
  readonly url: string;
  /** Its path in the cache; for a collection's file, also on its site and in a mirror. */
  readonly key: string;
  readonly site: keyof typeof SITES | "other";
  /** An estimate. */
  readonly expectedBytes: number;
  /** It may not exist, which the cache remembers as an empty file. */
  readonly optional?: boolean;
  /** It is never evicted. */
  readonly pinned?: boolean;
}

/** The file at `key` on a collection's site. */
export function siteFile(site: keyof typeof SITES, key: string, expectedBytes: number): RemoteFile {
  return { url: `${SITES[site]}/${key}`, key, site, expectedBytes };
}

/** A URL fit to be stored and published. */
export function withoutPassword(url: string): string {
  return url.replace(/^(\w+:\/\/)[^/]*@/, "$1");
}

/** A download that failed: for good, because there is no such file, or perhaps only for now. */
export class DownloadError extends InputError {
  override readonly name = "DownloadError";

  constructor(
    reason: string,
    url: string,
    readonly kind: "refused" | "missing" | "transient",
    /** How long the server asked to be left alone. */
    readonly waitSeconds = 0,
  ) {
    super(reason, { file: withoutPassword(url) });
  }
}
