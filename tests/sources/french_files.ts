// Small files of our own in the shapes of the French library's.
import { zipSync } from "npm:fflate@0.8.4";
import { FRENCH_FILES } from "../../lib/sources/french.ts";
import { csv, simulated, weekdays } from "../helpers.ts";

export const zipped = (name, text) => zipSync({ [name]: new TextEncoder().encode(text) });

/** Every weekday of the paper's span, and a few on each side. */
export const PAPER_DAYS = weekdays(9080, "1990-03-26");

export function frenchText(file, dates = PAPER_DAYS) {
  const columns = Object.values(file.series).flat();
  const returns = columns.map((_, seed) => simulated(dates.length, seed).losses);
  const block = (factor) =>
    csv(
      `,${columns}`,
      dates.map((date, day) => [
        date.replaceAll("-", ""),
        ...returns.map((each) => (factor * each[day]).toFixed(2).padStart(7)),
      ]),
    );
  return [
    "Made up, as if from the 202501 CRSP database.\n",
    `  Average Value Weighted Returns -- Daily\n${block(100)}`,
    `  Average Equal Weighted Returns -- Daily\n${block(300)}`,
    "Copyright nobody\n",
  ].join("\n").replaceAll("\n", "\r\n");
}

/** The three archives, by name. */
export const ARCHIVES = new Map(
  FRENCH_FILES.map((
    file,
  ) => [`${file.stem}_CSV.zip`, zipped(`${file.stem}.CSV`, frenchText(file))]),
);
