// A file's bytes → a grid, whatever its format.
import { InputError } from "../../../support/input_error.ts";
import { gunzip, isGzip, isZip, unzipOnly, zipEntries } from "../../zip.ts";
import type { Grid } from "./grid.ts";
import type { ReadOptions } from "../options.ts";
import { gridOfText } from "./text.ts";

const MAX_NESTING = 2;

const FROM_R = 'write.csv(x, "data.csv")';
/** Formats that are known by their first bytes and are not read, with the line that exports them. */
const FOREIGN_FORMATS: [RegExp, string][] = [
  [
    // deno-lint-ignore no-control-regex
    /^<stata_dta>|^[\x6e-\x73][\x01\x02]\x01/,
    'it is a Stata file. With it open in Stata, run: export delimited using "data.csv"',
  ],
  [/^RD[XAB]\d\n/, `it is an R workspace. In R, run: x <- get(load("FILE")); ${FROM_R}`],
  [/^X\n\0\0\0/, `it is an R file. In R, run: x <- readRDS("FILE"); ${FROM_R}`],
  [
    /^BZh\d1AY|^\xfd7zXZ/,
    `it is packed by bzip2 or xz. Unpack it; or if it is R's, run: x <- get(load("FILE")); ${FROM_R}`,
  ],
  [
    /^FEA1/,
    'it is a Feather file of version 1. In Python, run: pandas.read_feather("FILE").to_csv("data.csv")',
  ],
];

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
  if (["ARRO", "\xff\xff\xff\xff"].includes(magic)) {
    return (await import("./arrow.ts")).gridOfArrow(bytes);
  }
  const opening = String.fromCharCode(...bytes.subarray(0, 12));
  const [, cure] = FOREIGN_FORMATS.find(([pattern]) => pattern.test(opening)) ?? [];
  if (cure) throw new InputError(cure);
  return gridOfText(bytes, options.encoding);
}
