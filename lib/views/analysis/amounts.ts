import { percent } from "../../support/format.ts";

/** A loss or a bound with its unit: percent of value, or the user's own money. */
export function amount(value: number, money: boolean, digits = 2): string {
  if (!money) return `${percent(value, digits)}%`;
  const precision = Math.abs(value) >= 1000
    ? { maximumFractionDigits: 0 }
    : { maximumSignificantDigits: 4 };
  return value.toLocaleString("en-US", precision);
}
