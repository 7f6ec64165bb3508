import assert from "node:assert/strict";
import { parseResults } from "../../../src/analysis/csv/mod.ts";

/** Each configuration's costs, with the outcome in place of an unsolved one. */
function read(text, options) {
  const { results: { configs }, column } = parseResults(text, "r.csv", options);
  return Object.fromEntries(configs.map(({ name, outcomes, values }) => [
    name,
    outcomes.map((outcome, m) => outcome === "converged" ? values[column][m] : outcome),
  ]));
}
const warnings = (text) => parseResults(text, "r.csv").warnings.join("\n");
const refuses = (text, message, options) =>
  assert.throws(() => parseResults(text, "r.csv", options), { name: "InputError", message });

const EXPECTED = { a: [1.5, 2000], b: [0.25, "failed"] };

const FORMS = {
  "long":
    "matrix,config,status,time\nx,a,converged,1.5\nx,b,ok,.25\ny,a,Solved,2e3\ny,b,failed,9\n",
  "long without statuses": "Problem,Solver,Time (s)\nx,a,1.5\nx,b,0.25\ny,a,2.0D+03\ny,b,NaN",
  "long under a title, with its header repeated":
    "Solver results;;\n;;\nmatrix;config;t\nx;a;1,5\nx;b;0,25\nmatrix;config;t\ny;a;2.000\ny;b;inf\n",
  "long with an index column":
    ",matrix,config,n,time\n0,x,a,9,1.5\n1,x,b,9,0.25\n2,y,a,9,2000\n3,y,b,9,\n",
  "wide": "matrix,a,b\nx,1.5,0.25\ny,2000,\n",
  "wide with remarks, in a fence": "```\nmatrix,a,b,note\nx,1.5,0.25,checked\ny,2000,,\n```\n",
  "long with wide letters and hard spaces":
    "matrix,config,status,time\nx\u00a01,a,ｏｋ,１．５\nx 1,b,ok,0.25\ny,a,ok,2000\ny,b,no,",
  "wide with decimal commas": "Zeiten, in s;;\n\nMatrix;a;b\nx;1,5;0,25\ny;2 000;NaN\n;;\n",
  "wide with quoted decimal commas": 'matrix,a,b\nx,"1,5","0,25"\ny,2000,-\n',
  "wide with thousands": 'matrix,a,b\nx,1.5,0.25\ny,"2,000",Inf\n',
  "wide with tabs and no first heading": "\ta\tb\nx\t1.5\t0.25\ny\t2000\t#N/A\n",
  "wide with a declared separator": "sep=|\nm|a|b\nx|1.5|0.25\ny|2000|inf\n",
  "wide, indented, with sizes and a total":
    ",Title,,,\n,matrix,nnz,a,b\n,x,7,1.5,0.25\n,y,9,2000,\n,Total,16,2001.5,0.25\n",
};

for (const [form, text] of Object.entries(FORMS)) {
  Deno.test(`reads a table that is ${form}`, () => assert.deepEqual(read(text), EXPECTED));
}

Deno.test("columns and successes can be named", () => {
  const options = { matrixColumn: "p", configColumn: "code", statusColumn: "info", metric: "its" };
  const text = "p,code,info,its,time\nx,a,0,7,1\ny,a,1,500,1\n";
  assert.deepEqual(read(text, { ...options, success: ["0"] }), { a: [7, "failed"] });
  refuses(text, /say with --success which status means success: "0", "1"/, options);
  refuses(text, /r.csv:1: has no column "itss"; did you mean "its"/, {
    ...options,
    metric: "itss",
  });
  refuses("matrix,config,its,flops\nx,a,1,2\n", /name the cost with --metric: one of its, flops/);
});

Deno.test("a trial with no row, or skipped, is not run rather than failed", () => {
  const text = "matrix,config,status,time\nx,a,ok,1\ny,a,unsupported,\nx,b,timeout,60\n";
  assert.deepEqual(read(text), { a: [1, "unsupported"], b: ["timeout", "missing"] });
  assert.match(warnings(text), /not run: 1 trial with no row/);
});

Deno.test("repeated rows and columns are refused, with both places", () => {
  refuses("matrix,config,time\nx,a,1\ny,a,1\nx,a,2\n", /r.csv:4: repeats "a" on "x" from line 2/);
  refuses("matrix,a,b\nx,1,2\nx,1,2\n", /r.csv:3: repeats "a" on "x" from line 2/);
  refuses("case,code,time\nx,a,1\nx,b,2\n", /--config-column/);
  refuses("matrix,a,a\nx,1,2\n", /two columns named "a"/);
});

Deno.test("a number that could be read two ways needs --decimal", () => {
  const text = "matrix;a;b\nx;1.234;900\n";
  refuses(text, /r.csv:2: "1.234" could be 1.234 or 1234; say --decimal/);
  assert.deepEqual(read(text, { decimal: "comma" }), { a: [1234], b: [900] });
  refuses(
    "matrix;a;b\nx;1,5;2,5\ny;1.5;2\n",
    /r.csv:3: "1.5" under "a" does not have the decimal comma/,
  );
});

Deno.test("what is not a table of costs is refused at its line", () => {
  refuses("", /is empty/);
  refuses("PK\x03\x04,a", /save a spreadsheet as CSV/);
  refuses("matrix,a\n", /no rows under its header/);
  refuses("x,1,2\ny,3,4\n", /r.csv:1: expected a header/);
  refuses("matrix,a\nx,12 ms\n", /r.csv:2: "12 ms" under "a" is neither a number/);
  refuses("matrix,a\nx,-1\n", /r.csv:2: "-1" under "a" is negative/);
  refuses("matrix,a,b\nx,1,2\ny,1,5,2\n", /r.csv:3: has more cells than the 3 headings/);
  refuses("matrix,config,time\nx,,1\n", /r.csv:2: names no configuration/);
  refuses("matrix,code,status,time\nx,a,ok,1\n", /--config-column/);
});

Deno.test("doubtful rows are read with a warning", () => {
  const long = "matrix,config,status,time\nx,a,ok,1\n";
  assert.deepEqual(read(`${long}y,a,ok,\nz,a,odd,1\n`), { a: [1, "failed", "failed"] });
  assert.match(warnings(`${long}y,a,ok,\n`), /a success with no "time", on line 3/);
  assert.match(warnings(`${long}y,a,odd,1\n`), /counted as failure: status "odd"/);
  assert.match(warnings(`${long}X,a,ok,1\n`), /only their case differs: "x" and "X"/);
  assert.match(warnings("matrix,a\nx,1\nA footnote,\n"), /line 3 has no costs/);
});

Deno.test("names stay as they are, however they look", () => {
  const { results } = parseResults("matrix,__proto__,'=1+1,0.10\n007,1,2,3\n", "r.csv");
  assert.deepEqual(results.configs.map(({ name }) => name), ["__proto__", "=1+1", "0.10"]);
  assert.deepEqual(results.matrices, ["007"]);
});
