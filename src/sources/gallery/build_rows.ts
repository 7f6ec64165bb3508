import { allocateCsr, type Csr } from "../../sparse/mod.ts";

/** Takes the next entry of a row. Columns must ascend; zeros are left out. */
export type Put = (column: number, value: number) => void;

/** Describes row i of a matrix. */
export type RowWriter = (i: number, put: Put) => void;

/** The n × n matrix with these rows. They are counted first, so nothing else is allocated. */
export function buildRows(n: number, row: RowWriter): Csr {
  let p = 0;
  const count: Put = (_, value) => {
    if (value !== 0) p++;
  };
  for (let i = 0; i < n; i++) row(i, count);

  const a = allocateCsr(n, n, p);
  const { rowStart, colIndex, values } = a;
  const store: Put = (column, value) => {
    if (value === 0) return;
    colIndex[p] = column;
    values[p++] = value;
  };
  p = 0;
  for (let i = 0; i < n; i++) {
    row(i, store);
    rowStart[i + 1] = p;
  }
  return a;
}
