import { basename } from "node:path";

const PACKING = /(\.(gz|tgz|tar|zip|bz2|xz|zst))+$/i;
const MATRIX = /\.(mtx|mm|rb|hb|[rcpiq][suhzr][ae])$/i;

/** A file's name without its folder and its matrix and compression extensions. */
export function matrixName(path: string): string {
  const name = basename(path);
  return name.replace(PACKING, "").replace(MATRIX, "") || name;
}

/** Whether a name has the extension of a matrix file, compressed or not. */
export function hasMatrixExtension(path: string): boolean {
  return MATRIX.test(path.replace(PACKING, ""));
}
