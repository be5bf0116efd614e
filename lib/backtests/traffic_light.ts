import { binomialCdf, normalQuantile } from "../stats/distributions.ts";
import { rollingCount } from "../stats/rolling.ts";

/** A Basel zone. */
export type Zone = "green" | "yellow" | "red";

/** The Basel traffic light for one stretch of days. */
export interface TrafficLight {
  /** Yellow from a cumulative probability of 95%, red from 99.99%. */
  zone: Zone;
  /** The number of exceedances. */
  exceedances: number;
  /** The chance that a correct bound has at most that many. */
  probability: number;
  /** The chance that a correct bound has at least that many. */
  typeOneError: number;
  /** The add-on to the capital multiplier of 3, from normal quantiles: 0 in green, 1 in red. */
  increase: number;
}

/** The traffic light over every run of 250 days. */
export interface RollingTrafficLight {
  /** The last 250 days. */
  latest: TrafficLight;
  /** The 250 days with the most exceedances. */
  worst: TrafficLight;
  /** The share of all runs that fall in each zone. */
  shares: Record<Zone, number>;
}

export const BASEL_DAYS = 250;

export function trafficLight(
  exceedances: number,
  { days, alpha }: { days: number; alpha: number },
): TrafficLight {
  const law = { trials: days, chance: alpha };
  const probability = binomialCdf(exceedances, law);
  // On a very short record even no exceedance has a cumulative probability above 95%.
  const zone = exceedances === 0 || probability < 0.95
    ? "green"
    : probability < 0.9999
    ? "yellow"
    : "red";
  let increase = zone === "green" ? 0 : 1;
  if (zone === "yellow" && exceedances < days / 2) {
    const ratio = normalQuantile(1 - alpha) / normalQuantile(1 - exceedances / days);
    increase = Math.min(1, Math.max(0, 3 * (ratio - 1)));
  }
  const typeOneError = 1 - binomialCdf(exceedances - 1, law);
  return { zone, exceedances, probability, typeOneError, increase };
}

const BASEL_ADD_ONS = [0, 0, 0, 0, 0, 0.4, 0.5, 0.65, 0.75, 0.85];

/** The add-on to the capital multiplier in Basel's table, for 250 days at 99%. */
export function baselAddOn(exceedances: number): number {
  return BASEL_ADD_ONS[exceedances] ?? 1;
}

/** `null` if there are fewer than 250 days. */
export function rollingTrafficLight(flags: Uint8Array, alpha: number): RollingTrafficLight | null {
  const counts = rollingCount(flags, BASEL_DAYS);
  if (counts.length === 0) return null;
  const lights: TrafficLight[] = [];
  const runs = { green: 0, yellow: 0, red: 0 };
  for (const count of counts) {
    runs[(lights[count] ??= trafficLight(count, { days: BASEL_DAYS, alpha })).zone]++;
  }
  const share = (zone: Zone): number => runs[zone] / counts.length;
  return {
    latest: lights[counts.at(-1)!],
    worst: lights.at(-1)!,
    shares: { green: share("green"), yellow: share("yellow"), red: share("red") },
  };
}
