import { uniformFloat64 } from "npm:pure-rand@8.4.2/distribution/uniformFloat64";
import { xoroshiro128plus } from "npm:pure-rand@8.4.2/generator/xoroshiro128plus";
import { normalQuantile } from "./distributions.ts";

/** Draws from the open interval (0, 1). */
export type Random = () => number;

export function seededRandom(seed: number): Random {
  const generator = xoroshiro128plus(seed);
  // Nearby seeds begin with nearly equal draws; a jump moves them far apart.
  generator.jump();
  return () => uniformFloat64(generator) || Number.EPSILON;
}

export function drawNormal(random: Random): number {
  return normalQuantile(random());
}
