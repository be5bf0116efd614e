// A path or standard input → a grid, whatever the file's format.
import { Buffer } from "node:buffer";
import { InputError, messageOf } from "../../support/input_error.ts";
import { reasonOf } from "../files.ts";
import { gunzip, isGzip, isZip, MAX_BYTES, tooLarge, unzipOnly, zipEntries } from "../zip.ts";
import { looksLikeDate } from "./dates.ts";
import { cellOf, type Grid, quoted, rowsOf } from "./grid.ts";
import type { ReadOptions } from "./options.ts";
import { gridOfText } from "./text.ts";

const MAX_NESTING = 2;
const PARQUET_BYTES_PER_CELL = 8;

/** The bytes of a file, or of standard input for "-". Reading stops at the size limit. */
export async function readBytes(path: string): Promise<Uint8Array> {
  try {
    if (path !== "-" && Deno.statSync(path).size > MAX_BYTES) throw tooLarge("it");
    const chunks: Uint8Array[] = [];
    let size = 0;
    for await (const chunk of (path === "-" ? Deno.stdin : Deno.openSync(path)).readable) {
      if ((size += chunk.length) > MAX_BYTES) throw tooLarge("it");
      chunks.push(chunk);
    }
    return Buffer.concat(chunks);
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(`it cannot be opened (${reasonOf(error)}). Check the path.`);
  }
}

async function gridOfWorkbook(bytes: Uint8Array, wanted?: string): Promise<Grid> {
  const { default: readWorkbook } = await import("npm:read-excel-file@9.3.17/node");
  const sheets = await readWorkbook(Buffer.from(bytes)).catch((error: unknown) => {
    throw new InputError(`the workbook is damaged (${messageOf(error)}). Save it again.`);
  });
  const grids = sheets.filter(({ sheet }) => wanted === undefined || sheet === wanted)
    .map(({ sheet, data }) => ({
      rows: data.map((row) => row.map(cellOf)),
      format: `xlsx, sheet ${quoted(sheet)} of ${sheets.length}`,
    }));
  if (grids.length === 0) {
    const names = sheets.map(({ sheet }) => quoted(sheet)).join(", ");
    throw new InputError(`it has no sheet ${quoted(wanted)}. Give --sheet one of ${names}.`);
  }
  const holdsDates = ({ rows }: Grid): boolean =>
    rows.slice(0, 300).filter((row) => row.some(looksLikeDate)).length > 2;
  return grids.find(holdsDates) ?? grids[0];
}

async function gridOfParquet(bytes: Uint8Array): Promise<Grid> {
  const { pl } = await import("../../support/polars.ts");
  try {
    const buffer = Buffer.from(bytes);
    const { width } = pl.readParquet(buffer, { numRows: 1 });
    const maxRows = Math.floor(MAX_BYTES / PARQUET_BYTES_PER_CELL / width);
    if (pl.readParquet(buffer, { columns: [0], numRows: maxRows + 1 }).height > maxRows) {
      throw tooLarge("it");
    }
    const { columnsOfFrame } = await import("./frames.ts");
    return { rows: rowsOf(columnsOfFrame(pl.readParquet(buffer))), format: "Parquet" };
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError("it is a cut-off or damaged Parquet file. Save it again.");
  }
}

/** The format is told from the bytes, never from the name. */
export async function gridOfBytes(
  bytes: Uint8Array,
  options: ReadOptions,
  depth = 0,
): Promise<Grid> {
  if (isZip(bytes) && zipEntries(bytes, "it").some((entry) => entry.startsWith("xl/"))) {
    return await gridOfWorkbook(bytes, options.sheet);
  }
  if (isZip(bytes) || isGzip(bytes)) {
    if (depth === MAX_NESTING) throw new InputError("it holds archives in archives. Unpack it.");
    const inner = isZip(bytes) ? unzipOnly(bytes, "it") : gunzip(bytes, "it");
    const grid = await gridOfBytes(inner, options, depth + 1);
    return { ...grid, format: `compressed ${grid.format}` };
  }
  const magic = Buffer.from(bytes.subarray(0, 4)).toString("latin1");
  if (magic === "PAR1") return await gridOfParquet(bytes);
  if (magic === "\xd0\xcf\x11\xe0") {
    throw new InputError(
      "it is an old .xls or an encrypted workbook. Save it as plain xlsx or CSV.",
    );
  }
  return gridOfText(bytes, options.encoding);
}
