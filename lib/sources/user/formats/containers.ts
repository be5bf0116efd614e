// A file's bytes → a grid, whatever its format.
import { InputError } from "../../../support/input_error.ts";
import { gunzip, isGzip, isZip, unzipOnly, zipEntries } from "../../zip.ts";
import type { Grid } from "./grid.ts";
import type { ReadOptions } from "../options.ts";
import { gridOfText } from "./text.ts";

const MAX_NESTING = 2;

/** The format is told from the bytes, never from the name. */
export async function gridOfBytes(
  bytes: Uint8Array,
  options: ReadOptions,
  depth = 0,
): Promise<Grid> {
  const magic = String.fromCharCode(...bytes.subarray(0, 4));
  const isXlsx = isZip(bytes) && zipEntries(bytes, "it").some((entry) => entry.startsWith("xl/"));
  if (isXlsx || magic === "\xd0\xcf\x11\xe0") {
    const { gridOfWorkbook } = await import("./workbook.ts");
    return await gridOfWorkbook(bytes, { kind: isXlsx ? "xlsx" : "xls", wanted: options.sheet });
  }
  if (isZip(bytes) || isGzip(bytes)) {
    if (depth === MAX_NESTING) throw new InputError("it holds archives in archives. Unpack it.");
    const inner = isZip(bytes) ? unzipOnly(bytes, "it") : gunzip(bytes, "it");
    const grid = await gridOfBytes(inner, options, depth + 1);
    return { ...grid, format: `compressed ${grid.format}` };
  }
  if (options.sheet !== undefined) throw new InputError("it is no workbook. Drop --sheet.");
  if (magic === "PAR1") return await (await import("./parquet.ts")).gridOfParquet(bytes);
  return gridOfText(bytes, options.encoding);
}
