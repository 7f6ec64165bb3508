import { counted, formatBytes } from "../base/units.ts";

/** Such as "12 matrices; about 3.4 MiB to download". */
export function describeDownload(matrices: readonly { readonly downloadBytes: number }[]): string {
  const bytes = matrices.reduce((sum, { downloadBytes }) => sum + downloadBytes, 0);
  const amount = bytes > 0 ? `about ${formatBytes(bytes)}` : "nothing";
  return `${counted(matrices.length, "matrix", "matrices")}; ${amount} to download`;
}
