// Where a portfolio's risk comes from. A part's share is its covariance with the whole over the
// whole's variance. For normal returns that is Euler's allocation of the VaR; the shares add up to 1.

import type { ColumnSeries } from "../../sources/user/meaning/losses.ts";
import { sum } from "../../stats/moments.ts";
import type { Contribution } from "../types.ts";

export interface Moments {
  days: number;
  /** For each part, the fading sum of its loss times the portfolio's. */
  products: [name: string, sum: number][];
}

/** A day's weight halves in about a year. */
const KEPT = 0.997;
const MIN_DAYS = 100;

/** Takes in the `days` of a portfolio's series. */
export function momentsAfter(
  old: Moments | undefined,
  { series: { parts, losses }, days }: {
    series: Pick<ColumnSeries, "parts" | "losses">;
    days: number[];
  },
): Moments | undefined {
  if (!parts) return undefined;
  const products = parts.map((part, i): [string, number] => {
    let total = old?.products[i][1] ?? 0;
    for (const day of days) total = KEPT * total + part.losses[day] * losses[day];
    return [part.name, total];
  });
  return { days: (old?.days ?? 0) + days.length, products };
}

export function contributionsTo(
  bound: number,
  { days, products }: Moments,
): Contribution[] | undefined {
  const variance = sum(products.map(([, product]) => product));
  if (days < MIN_DAYS || !(variance > 0)) return undefined;
  return products.map(([name, product]) => ({ name, var: bound * product / variance }));
}
