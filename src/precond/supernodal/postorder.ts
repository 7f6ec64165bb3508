import type { Csr } from "../../sparse/mod.ts";

/**
 * A postorder of the column elimination tree of A, given Aᵀ. It leaves the bound on fill as it is,
 * and brings together the columns that can form a supernode or share a panel's updates.
 */
export function columnPostorder(columns: Csr): Int32Array {
  const n = columns.rows, parent = columnTree(columns);
  const size = new Int32Array(n + 1);
  for (let j = 0; j < n; j++) size[parent[j]] += ++size[j];

  // Parents come before their children here, and deal out their range from its end.
  const order = new Int32Array(n), end = size;
  for (let j = n - 1; j >= 0; j--) {
    const place = end[parent[j]] - 1;
    end[parent[j]] -= size[j];
    end[j] = place;
    order[place] = j;
  }
  return order;
}

/** Each column's parent in the elimination tree of AᵀA; n for a root. */
function columnTree({ rows: n, cols, rowStart, colIndex }: Csr): Int32Array {
  const parent = new Int32Array(n).fill(n), shortcut = new Int32Array(n);
  const latestColumn = new Int32Array(cols).fill(-1);
  for (let j = 0; j < n; j++) {
    shortcut[j] = j;
    for (let p = rowStart[j], end = rowStart[j + 1]; p < end; p++) {
      let root = latestColumn[colIndex[p]];
      latestColumn[colIndex[p]] = j;
      if (root < 0) continue;
      for (; shortcut[root] !== root; root = shortcut[root]) {
        shortcut[root] = shortcut[shortcut[root]];
      }
      if (root !== j) parent[root] = shortcut[root] = j;
    }
  }
  return parent;
}
