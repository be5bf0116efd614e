import { listed } from "./format.ts";
import { distinct, groupBy, where } from "./records.ts";

/** Warnings that differ only in their figures are of one kind. */
function kindOf(warning: string): string {
  return warning.split(/[:,.] /)[0].replace(/"[^"]*"|[-\d.,%]+/g, "");
}

/** Of several series' warnings of one kind, the first stands for all. `more` says where the rest are. */
export function mergedWarnings(
  all: { title: string; text: string }[],
  more = "The command inspect has each.",
): string[] {
  return [...groupBy(all, ({ text }) => kindOf(text)).values()].flatMap((like) => {
    const [first, ...others] = distinct(like.map(({ title }) => title));
    const texts = distinct(where(like, { title: first }).map(({ text }) => `${first}: ${text}`));
    return others.length === 0
      ? texts
      : [`${texts[0]} Likewise for ${others.length} more: ${listed(others)}. ${more}`];
  });
}
