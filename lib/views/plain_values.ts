// Frames, arrays and plain objects, as tables.
import { count } from "../support/format.ts";
import type { DataFrame } from "../support/polars.ts";
import { distinct } from "../support/records.ts";
import type { Spec } from "./charts/theme.ts";
import type { Table, TableCell } from "./table.ts";

/** A Polars frame answers `in` with its columns, not with its methods. */
export function isFrame(item: object): item is DataFrame {
  return typeof (item as DataFrame).toRecords === "function";
}

const SPEC_KEYS = ["$schema", "mark", "layer", "vconcat", "hconcat", "concat", "facet", "repeat"];

/** Whether it is a Vega-Lite spec, with a `$schema` or without. */
export function isSpec(item: object): item is Spec {
  return !isFrame(item) && SPEC_KEYS.some((key) => Object.hasOwn(item, key));
}

export function isTable(item: object): item is Table {
  return "header" in item && "rows" in item && Array.isArray(item.header);
}

function plainCell(value: unknown, digits: number): TableCell {
  if (typeof value === "number") {
    return Number.isInteger(value) ? value : Number(value.toPrecision(digits));
  }
  if (value instanceof Date) return value.toISOString().replace("T00:00:00.000Z", "");
  return typeof value === "object" && value !== null ? JSON.stringify(value) : `${value ?? ""}`;
}

/** Records become rows, a list of values one column, and an object a row for each key. */
export function tableFrom(item: object, digits: number): Table {
  if (isTable(item)) return item;
  const list = isFrame(item)
    ? item.toRecords()
    : Symbol.iterator in item
    ? [...item as Iterable<unknown>]
    : Object.entries(item).map(([key, value]) => ({ key, value }));
  const records = list.map((value) =>
    typeof value === "object" && value !== null ? value : { value }
  );
  const header = distinct(records.flatMap(Object.keys));
  const rows = records.map((record) =>
    header.map((key) => plainCell(Reflect.get(record, key), digits))
  );
  return { title: `${count(rows.length)} row${rows.length === 1 ? "" : "s"}`, header, rows };
}
