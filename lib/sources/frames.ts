import { type DataFrame, pl } from "../support/polars.ts";
import type { Columns } from "./user/formats/grid.ts";

/**
 * A frame's columns as plain arrays. Dates go through Polars' own text, which gives the day in the
 * column's time zone; a JavaScript Date would give the day in Greenwich.
 */
export function columnsOfFrame(frame: DataFrame): Columns {
  return Object.fromEntries(
    frame.getColumns().map((column) => {
      const asText = /^(Date|Decimal|Categorical|Enum)/.test(column.dtype.variant);
      return [column.name, (asText ? column.cast(pl.String) : column).toArray()];
    }),
  );
}
