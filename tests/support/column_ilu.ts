// Li and Shao's method for supernodes of one column, on dense arrays, to check the product against.
import { times, transposed } from "./matrices.ts";

const sum = (values) => values.reduce((total, value) => total + value, 0);
const range = (from, to) => Array.from({ length: to - from }, (_, i) => from + i);

/** Zeroes what is small or over the quota at these places of `f`, and counts the rest. */
function drop(f, places, tolerance, quota) {
  const kept = places.filter((i) => Math.abs(f[i]) > tolerance)
    .sort((i, k) => Math.abs(f[k]) - Math.abs(f[i])).slice(0, Math.max(0, Math.floor(quota)));
  for (const i of places) if (!kept.includes(i)) f[i] = 0;
  return kept.length;
}

/** The dense M = PᵀLU and the entries of its factors. Columns are taken in their natural order. */
export function columnIlu(a, { droptol, fill, secondary, permtol, dropUpper }) {
  const n = a.length, columns = transposed(a), rowAt = range(0, n), l = [], m = [];
  const counts = columns.map((column) => column.filter(Boolean).length);
  let inL = 0, inU = 0, tauL = droptol, tauU = droptol;
  for (let j = 0; j < n; j++) {
    const f = [...columns[j]], norm = Math.max(...f.map(Math.abs)), share = (j + 1) / n;
    const on = j + 1 > Math.max(n - 2, 0.95 * n) ? 0 : 1, area = fill * sum(counts.slice(0, j + 1));
    const areaU = 0.45 * area, areaL = (1 - share / 2) * area;
    const p = fill * (secondary === "fixed" ? sum(counts) / n : counts[j]);
    const [quotaU, quotaL] = !on || ["none", "tau"].includes(secondary)
      ? [n, n]
      : secondary === "area"
      ? [areaU - inU, areaL - inL]
      : [p * share, p * (1 - share)];

    for (let k = 0; k < j; k++) {
      const u = f[rowAt[k]];
      if (dropUpper === "before-use" && Math.abs(u) <= on * droptol * norm) continue;
      for (const i of rowAt.slice(k + 1)) f[i] -= l[k][i] * u;
    }
    inU += drop(f, rowAt.slice(0, j), on * tauU * norm, quotaU);

    const size = (k) => Math.abs(f[rowAt[k]]);
    const largest = range(j, n).reduce((best, k) => size(k) > size(best) ? k : best);
    const k = size(j) > 0 && size(j) >= permtol * size(largest) ? j : largest;
    [rowAt[j], rowAt[k]] = [rowAt[k], rowAt[j]];
    f[rowAt[j]] ||= 10 ** (-2 * (1 - share)) * norm;

    l[j] = f.map((value, i) => rowAt.indexOf(i) < j ? 0 : value / f[rowAt[j]]);
    inL += 1 + drop(l[j], rowAt.slice(j + 1), on * tauL, quotaL - 1);
    m[j] = times(transposed(l), rowAt.slice(0, j + 1).map((i) => f[i]));

    if (secondary !== "tau") continue;
    tauU = inU > areaU ? Math.min(1, 2 * tauU) : Math.max(droptol, tauU / 2);
    tauL = inL > areaL ? Math.min(1, 2 * tauL) : Math.max(droptol, tauL / 2);
  }
  return { m: transposed(m), nonzeros: inL + inU };
}
