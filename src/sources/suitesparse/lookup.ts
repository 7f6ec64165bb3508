import { InputError } from "../../base/errors.ts";
import { nearMiss } from "../../base/suggest.ts";
import { type IndexEntry, keyOf } from "./index.ts";

/** The matrix with this id, `Group/Name` or name. Case matters only as a tie-break. */
export function lookUp(index: readonly IndexEntry[], wanted: string | number): IndexEntry {
  if (typeof wanted === "number") {
    if (index[wanted - 1]) return index[wanted - 1];
    throw new InputError(`there is no id ${wanted}; ids run from 1 to ${index.length}`);
  }
  const label = wanted.includes("/") ? keyOf : (entry: IndexEntry) => entry.name;
  const alike = index.filter((entry) => label(entry).toLowerCase() === wanted.toLowerCase());
  const exact = alike.filter((entry) => label(entry) === wanted);
  const found = exact.length > 0 ? exact : alike;
  if (/^\d+$/.test(wanted)) {
    if (found.length === 0) return lookUp(index, Number(wanted));
    if (index[Number(wanted) - 1]) found.push(index[Number(wanted) - 1]);
  }
  if (found.length === 1) return found[0];
  if (found.length > 1) {
    throw new InputError(`"${wanted}" is ambiguous; write one of ${found.map(keyOf).join(", ")}`);
  }
  throw new InputError(`"${wanted}" is not in the SuiteSparse index${hint(index, wanted)}`);
}

function hint(index: readonly IndexEntry[], wanted: string): string {
  const name = nearMiss(wanted.split("/").at(-1)!, index.map((entry) => entry.name));
  const keys = index.filter((entry) => entry.name === name).map(keyOf);
  return keys.length > 0
    ? `; did you mean ${keys.join(" or ")}?`
    : '; "matsweep search --refresh" updates the index';
}
