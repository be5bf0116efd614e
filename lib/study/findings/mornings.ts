// Test days that teach how RWC works.
import { anatomist, type Anatomy } from "../../walk_forward/anatomy.ts";
import { realisedVolatility } from "../../calibrators/regimes.ts";
import type { Settings } from "../../calibrators/settings.ts";
import { weightingOf } from "../../calibrators/weighted.ts";
import { lowest } from "../../support/records.ts";
import { historyOf, optionsOf } from "../../walk_forward/bounds.ts";
import type { Focus } from "./focus.ts";

export interface TeachingDay {
  name: string;
  date: string;
  /** Takes that morning apart, under RWC's settings with any changes. */
  dissect(changes?: Settings): Anatomy;
}

export function teachingDays(focus: Focus): TeachingDay[] {
  const { subject } = focus;
  const { losses, dates, test, firstForecast } = subject.split;
  const volatility = realisedVolatility(losses);
  const calmFirst = [...losses.keys()].slice(test).sort((a, b) => volatility[a] - volatility[b]);
  const at = (share: number): number => calmFirst[Math.floor(share * calmFirst.length)];
  const bounds = focus.daily("rwc");
  const days = {
    "calm": at(0.1),
    "middling": at(0.5),
    "stormiest with a kernel": calmFirst.findLast((day) => !bounds[day - test].fallback),
    "very volatile": at(0.95),
    "worst loss": lowest(calmFirst, (day) => -losses[day]),
  };
  const options = optionsOf(subject, { variant: "rwc", settings: focus.settingsOf("rwc") });
  const window = options.window!;
  const history = historyOf(subject, true);
  return Object.entries(days).flatMap(([name, day]) => {
    if (day === undefined) return [];
    const dissect = anatomist(history, { day: day - firstForecast, window });
    return [{
      name,
      date: dates[day],
      dissect: (changes?: Settings) => dissect(weightingOf({ ...options, ...changes, window })),
    }];
  });
}
