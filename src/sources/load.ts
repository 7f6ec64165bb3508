/** Workers import this file, so it knows nothing of downloads or selection. */
import { InputError } from "../base/errors.ts";
import { readMatrixFile, readVectorFile, type StoredMatrix } from "../formats/mod.ts";
import { galleryProblem } from "./gallery/mod.ts";
import type { MatrixLocation } from "./ref.ts";

export type { MatrixLocation };

/** A matrix as it was read or generated. */
export type LoadedMatrix = Omit<StoredMatrix, "format" | "storage">;

/** Reads or generates a matrix, with its right-hand side if it has one. */
export async function loadMatrix(location: MatrixLocation): Promise<LoadedMatrix> {
  if (location.kind === "gallery") {
    const matrix = galleryProblem(location.name).generate(location.options);
    return { matrix, field: "real", warnings: [] };
  }
  const { path, member, rhsPath } = location;
  const stored = await readMatrixFile(path, member);
  if (rhsPath === undefined || stored.field === "complex") return stored;
  const rhs = await readVectorFile(rhsPath), { rows } = stored.matrix;
  if (rhs.length === rows) return { ...stored, rhs };
  const reason = `the right-hand side has ${rhs.length} rows, but its matrix has ${rows}`;
  throw new InputError(reason, { file: rhsPath });
}
