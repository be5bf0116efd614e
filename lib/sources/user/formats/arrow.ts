// Arrow and Feather → a grid.
import {
  CompressionType,
  // A copy, since fzstd may return a view that is not aligned.
  setCompressionCodec,
  tableFromIPC,
  Type,
} from "npm:@uwdata/flechette@2.8.1";
import { decompress as unZstd } from "npm:fzstd@0.1.1";
import lz4 from "npm:lz4js@0.2.0";
import { InputError, messageOf } from "../../../support/input_error.ts";
import { dateInZone, isTimeZone } from "../../../support/time_zone.ts";
import { type Grid, rowsOf } from "./grid.ts";

for (
  const [type, decode] of [[CompressionType.LZ4_FRAME, lz4.decompress], [
    CompressionType.ZSTD,
    unZstd,
  ]] as const
) {
  // A copy, since fzstd may return a view that is not aligned.
  setCompressionCodec(type, { decode: (bytes) => decode(bytes).slice(), encode: (bytes) => bytes });
}

/** Arrow holds instants in UTC. One with no zone is a local time. */
function stampOf(instant: Date, zone?: string | null): string {
  if (!zone) return instant.toISOString().slice(0, 19);
  return zone !== "UTC" && isTimeZone(zone)
    ? dateInZone(instant.getTime(), zone)
    : instant.toISOString();
}

export function gridOfArrow(bytes: Uint8Array): Grid {
  try {
    // A copy, since the library's views need the bytes to be aligned.
    const table = tableFromIPC(new Uint8Array(bytes), { useDate: true, useBigInt: true });
    const columns = table.schema.fields.map(({ name, type }, i) => {
      const zone = type.typeId === Type.Timestamp ? type.timezone : undefined;
      return [
        name,
        Array.from(
          table.getChildAt(i),
          (value) => value instanceof Date ? stampOf(value, zone) : value,
        ),
      ];
    });
    if (columns.length === 0) throw new Error("it has no columns");
    return { rows: rowsOf(Object.fromEntries(columns)), format: "Arrow" };
  } catch (error) {
    throw new InputError(
      `its Arrow data cannot be decoded (${messageOf(error)}). Save it again, or as CSV.`,
    );
  }
}
