// What the path of a column's numbers says about them.
import { dot, mean } from "../../../stats/moments.ts";
import { lowest } from "../../../support/records.ts";

const LONGEST_OVERLAP = 30;
const ENOUGH_FOR_OVERLAP = 100;

function autocorrelation(numbers: number[], lag: number): number {
  const centre = mean(numbers);
  const centred = numbers.map((value) => value - centre);
  return dot(centred.slice(lag), centred) / dot(centred, centred);
}

export function changesOf(numbers: number[]): number[] {
  return numbers.slice(1).map((value, i) => value - numbers[i]);
}

/** Levels wander, so one day is close to the next; daily changes are nearly uncorrelated. */
export function wanders(numbers: number[]): boolean {
  return autocorrelation(numbers, 1) > 0.7;
}

/**
 * How many days each row sums, if the rows overlap. A day's amount enters such a sum once and leaves
 * it that many rows later, so the changes have a correlation of −½ at that lag.
 */
export function overlapOf(numbers: number[]): number | undefined {
  if (numbers.length < ENOUGH_FOR_OVERLAP || !(autocorrelation(numbers, 1) > 0.4)) return undefined;
  const changes = changesOf(numbers);
  const lags = Array.from(
    { length: LONGEST_OVERLAP - 1 },
    (_, i) => ({ lag: i + 2, link: autocorrelation(changes, i + 2) }),
  );
  const { lag, link } = lowest(lags, ({ link }) => link);
  const isGoneAfter = Math.abs(autocorrelation(numbers, lag + 1)) < 0.5;
  // Neighbours share all their days but one. A mere cycle does not bind them so closely.
  const sharesDays = autocorrelation(numbers, 1) > (lag - 1) / lag - 0.2;
  return link < -0.33 && isGoneAfter && sharesDays ? lag : undefined;
}

/** Whether `run` days in a row with no change are more than the `others` would give by chance. */
export function isUnusualRun(run: number, others: ArrayLike<number>): boolean {
  let [longest, current, flat] = [0, 0, 0];
  for (let day = 0; day < others.length; day++) {
    current = others[day] === 0 ? current + 1 : 0;
    longest = Math.max(longest, current);
    flat += Number(others[day] === 0);
  }
  return run >= 3 && run > longest && (flat / others.length) ** run < 0.001;
}
