// Joins a new run to a stored one, or says why they do not fit.
import type { DayRange } from "../../calibrators/calibrator.ts";
import { dayNumber, daysBefore, isIsoDate } from "../../sources/series.ts";
import type { Inferred } from "../../sources/user/dataset.ts";
import { quoted } from "../../sources/user/formats/grid.ts";
import { InputError } from "../../support/input_error.ts";
import { definedFields, distinct, where } from "../../support/records.ts";
import type { Days, Ledger } from "../series/ledger.ts";
import { type CalibrateOptions, DEFAULTS, FLAGGED_SETTINGS, flagOf } from "../options.ts";
import { baseOf, methodOf } from "../series/planning.ts";

export interface State {
  /** The options of the first run, with the defaults filled in. */
  options: CalibrateOptions;
  inferred: Inferred;
  ledgers: Ledger[];
}

/** These describe one file or one run, and may differ from day to day. */
const PER_RUN = [
  "state",
  "to",
  "encoding",
  "sheet",
  "decimal",
  "duplicates",
  "dateOrder",
  "varFile",
];
/** These may change from day to day, and are remembered. */
const ADJUSTABLE = ["value", "skip", "from"];
/** Returns computed from re-saved prices differ in their last digits. */
const SAME = 1e-9;
const LONGEST_CLOSURE_DAYS = 5;
const START_AGAIN =
  "The state is unchanged. To start again, name a new state file and give the full history.";

function lasting(options: CalibrateOptions): CalibrateOptions {
  return Object.fromEntries(
    Object.entries(options).filter(([name, value]) =>
      value !== undefined && !PER_RUN.includes(name)
    ),
  );
}

/** The stored options, once it is clear that `given` contradicts none of them. */
export function resumedOptions(
  { options, ledgers, inferred }: State,
  given: CalibrateOptions,
): CalibrateOptions {
  const [{ tracks, plan }] = ledgers;
  const [[, { kind, units }]] = inferred.meanings;
  const inEffect: Record<string, unknown> = {
    ...{ tune: false, horizon: 1, varTiming: "same", regimes: plan.regimes, kind, units },
    columns: ledgers.map(({ name }) => name),
    ...Object.fromEntries(
      FLAGGED_SETTINGS.map((name) => [name, tracks[0].calibrator.options[name]]),
    ),
    ...options,
  };
  for (const [name, value] of Object.entries(lasting(given))) {
    if (
      ADJUSTABLE.includes(name) ||
      JSON.stringify([value].flat()) === JSON.stringify([inEffect[name]].flat())
    ) continue;
    const made = inEffect[name]
      ? `with ${flagOf(name)} ${JSON.stringify(inEffect[name])}`
      : `without ${flagOf(name)}`;
    throw new InputError(
      `${given.state} was made with other settings: ${made}, not ` +
        `${JSON.stringify(value)}. ${START_AGAIN}`,
    );
  }
  const skip = distinct([...options.skip ?? [], ...given.skip ?? []]);
  return definedFields({
    ...given,
    ...options,
    value: given.value ?? options.value,
    from: given.from ?? options.from,
    skip: skip.length > 0 ? skip : undefined,
  });
}

/** The state after a run, or `undefined` if the run changed nothing. A series that failed keeps its ledger. */
export function nextState(
  old: State | undefined,
  { options, inferred, ledgers }: State,
): State | undefined {
  const filled = lasting({
    ...options,
    level: options.level ?? DEFAULTS.level,
    method: methodOf(options),
    base: baseOf(options),
  });
  if (!old) return { options: filled, inferred, ledgers };
  const all = old.ledgers.map((ledger) => where(ledgers, { name: ledger.name })[0] ?? ledger);
  const grew = all.some(({ dates }, i) => dates.length !== old.ledgers[i].dates.length);
  const adjusted = options.value !== old.options.value ||
    options.skip?.length !== old.options.skip?.length;
  return grew || adjusted ? { ...old, options: filled, ledgers: all } : undefined;
}

function numbersOn({ losses, own, ranges }: Days, day: number): Record<string, number | undefined> {
  return { loss: losses[day], VaR: own?.[day], high: ranges?.[day]?.high, low: ranges?.[day]?.low };
}

/** The ledger's days and then the new ones. `origin` is the date of the file's first price. */
export function joinDays(ledger: Ledger, days: Days & { origin?: string }): Days {
  const refusal = (what: string): InputError =>
    new InputError(`${quoted(ledger.name)}: ${what}. ${START_AGAIN}`);
  const last = ledger.dates.at(-1)!;
  const [first] = days.dates;
  if (first > last && isIsoDate(first)) {
    const joins = days.origin
      ? days.origin === last
      : dayNumber(first) - dayNumber(last) <= LONGEST_CLOSURE_DAYS;
    if (!joins) {
      throw refusal(
        `the state ends on ${last} and the file does not continue it; include that day's row`,
      );
    }
  }
  const offset = daysBefore(ledger.dates, first);
  const shared = Math.min(days.dates.length, ledger.dates.length - offset);
  for (let day = 0; day < shared; day++) {
    const [date, stored] = [days.dates[day], ledger.dates[offset + day]];
    if (date !== stored) {
      throw refusal(
        `the history was revised: ${date < stored ? `${date} was added` : `${stored} is gone`}`,
      );
    }
    const [given, kept] = [numbersOn(days, day), numbersOn(ledger, offset + day)];
    for (const [what, now] of Object.entries(given)) {
      const then = kept[what];
      if (now === undefined || then === undefined) continue;
      if (Math.abs(now - then) <= SAME * Math.max(Math.abs(then), 0.001)) continue;
      throw refusal(
        `the history was revised: the ${what} on ${date} was ${then} and is now ${now}`,
      );
    }
  }
  const rangesOf = ({ ranges, dates }: Days): (DayRange | null)[] =>
    ranges ?? dates.map(() => null);
  return {
    ...(ledger.ranges || days.ranges) &&
      { ranges: [...rangesOf(ledger), ...rangesOf(days).slice(shared)] },
    dates: [...ledger.dates, ...days.dates.slice(shared)],
    losses: [...ledger.losses, ...days.losses.slice(shared)],
    carried: days.carried && distinct([...ledger.carried ?? [], ...days.carried]),
    own: ledger.own && [...ledger.own, ...days.own!.slice(shared)],
  };
}
