/** Turns DuckDB's Arrow results into plain values, reading the buffers directly. */
import type { DuckDBConnection } from "@duckdb/duckdb-wasm/blocking";
import { InputError } from "../base/errors.ts";

/** A value of a result. Only an integer that a number cannot hold exactly is a bigint. */
export type Value = null | boolean | number | bigint | string | Value[] | { [key: string]: Value };

/** A table of results. */
export interface QueryResult {
  readonly columns: readonly string[];
  readonly rows: readonly (readonly Value[])[];
}

type Table = ReturnType<DuckDBConnection["query"]>;
type Data = Table["data"][number]["children"][number];
/** The parameters that some of Arrow's types have. */
type TypeParameters = Partial<Record<"scale" | "unit", number>>;
type Reader = (index: number) => Value;

/** Arrow's numbers for its types. */
const TYPE = {
  dictionary: -1,
  null: 1,
  int: 2,
  float: 3,
  binary: 4,
  text: 5,
  boolean: 6,
  decimal: 7,
  date: 8,
  time: 9,
  timestamp: 10,
  interval: 11,
  list: 12,
  struct: 13,
  array: 16,
  map: 17,
} as const;

const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

/** The rows of an Arrow table. */
export function decodeTable(table: Table): QueryResult {
  const rows = table.data.filter((batch) => batch.length > 0).flatMap((batch) => {
    const readers = batch.children.map(readerOf);
    return Array.from({ length: batch.length }, (_, i) => readers.map((read) => read(i)));
  });
  return { columns: table.schema.fields.map((field) => field.name), rows };
}

function readerOf(data: Data): Reader {
  if (data.typeId === TYPE.null) return () => null;
  const read = nestedReader(data) ?? scalarReader(data);
  return data.nullCount === 0 ? read : (i) => data.getValid(i) ? read(i) : null;
}

function nestedReader(data: Data): Reader | undefined {
  const { typeId, type, children, stride, valueOffsets: offsets } = data;
  const slice = (read: Reader, start: number, end: number) =>
    Array.from({ length: end - start }, (_, k) => read(start + k));
  switch (typeId as number) {
    case TYPE.list: {
      const item = readerOf(children[0]);
      return (i) => slice(item, offsets[i], offsets[i + 1]);
    }
    case TYPE.array: {
      const item = readerOf(children[0]);
      return (i) => slice(item, i * stride, (i + 1) * stride);
    }
    case TYPE.struct: {
      const fields = children.map(readerOf);
      const names = fields.map((_, j) => type.children[j].name || String(j + 1));
      return (i) => Object.fromEntries(fields.map((field, j) => [names[j], field(i)]));
    }
    case TYPE.map: {
      const [key, value] = children[0].children.map(readerOf);
      const entry = (k: number) => [keyText(key(k)), value(k)];
      return (i) => Object.fromEntries(slice(entry, offsets[i], offsets[i + 1]) as Value[][]);
    }
  }
}

function keyText(key: Value): string {
  return typeof key === "object" ? Deno.inspect(key, { breakLength: Infinity }) : String(key);
}

function scalarReader({ typeId, type, values, valueOffsets: offsets, dictionary }: Data): Reader {
  const bytes = (i: number): Uint8Array => values.subarray(offsets[i], offsets[i + 1]);
  const { scale = 0, unit = 0 } = type as TypeParameters;
  const view = () => new DataView(values.buffer, values.byteOffset);
  switch (typeId as number) {
    case TYPE.int:
      return (i) => narrow(values[i]);
    case TYPE.float:
      return (i) => values[i];
    case TYPE.boolean:
      return (i) => (values[i >> 3] >> (i & 7) & 1) === 1;
    case TYPE.text:
      return (i) => decoder.decode(bytes(i));
    case TYPE.binary:
      return (i) => bytes(i).toHex();
    case TYPE.dictionary:
      return (i) => dictionary?.get(values[i]);
    case TYPE.decimal:
      return (i) => {
        const digits = view().getBigInt64(16 * i + 8, true) << 64n |
          view().getBigUint64(16 * i, true);
        return scale === 0 ? narrow(digits) : Number(`${digits}e-${scale}`);
      };
    case TYPE.date:
      return (i) => isoTime(values[i] * 86_400_000).split("T")[0];
    case TYPE.time:
      return (i) => isoTime(milliseconds(values[i], unit)).slice(11, -1);
    case TYPE.timestamp:
      return (i) => isoTime(milliseconds(view().getBigInt64(8 * i, true), unit));
    case TYPE.interval:
      return (i) => {
        const [months, days] = [0, 4].map((at) => view().getInt32(16 * i + at, true));
        const seconds = Number(view().getBigInt64(16 * i + 8, true)) / 1e9;
        return `P${months ? `${months}M` : ""}${days ? `${days}D` : ""}T${seconds}S`;
      };
    default:
      throw new InputError(`cannot show a value of type ${type}; cast it to VARCHAR`);
  }
}

function narrow(integer: number | bigint): number | bigint {
  return Number.isSafeInteger(Number(integer)) ? Number(integer) : integer;
}

/** Arrow's units 0 to 3 run from seconds to nanoseconds. */
function milliseconds(ticks: number | bigint, unit: number): number {
  return Number(BigInt(ticks) * 1000n / 1000n ** BigInt(unit));
}

function isoTime(milliseconds: number): string {
  return new Date(milliseconds).toJSON() ?? (milliseconds > 0 ? "Infinity" : "-Infinity");
}
