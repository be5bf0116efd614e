// Outputs that are drawn again, in place, whenever the results change.
import { AsyncLocalStorage } from "node:async_hooks";
import { setTimeout as sleep } from "node:timers/promises";
import { NoDailyData, type StudyResults } from "../../study/results.ts";
import { InputError, messageOf } from "../../support/input_error.ts";
import { isFrame } from "../../views/plain_values.ts";
import { bundleOf, isChart, isPictureOnly, type Showable, textBundle } from "../bundles.ts";
import { drained, NOTHING, Output } from "../output.ts";
import { Mark } from "./marks.ts";
import { asWork, Stopped } from "./work.ts";

/** Makes one thing to show, or a list of tables, charts and texts. */
export type Draw = (results: StudyResults) => Showable;

/** The results to draw. Stored ones have no daily data, so `daily` gives some that do. */
export interface Source {
  results: StudyResults;
  daily(): Promise<StudyResults>;
}

interface View {
  draw: Draw;
  mark: Mark;
  outputs: Output[];
  items: Showable[];
  /** Its charts have yet to get their pictures. */
  unfinished?: boolean;
}

/** A view that could not be drawn at first keeps this many places for later. */
const SPARE_OUTPUTS = 3;

const views: View[] = [];
/** True while a view is drawn from results that still lack a base. */
const drawingEarly = new AsyncLocalStorage<boolean>();

class TooEarly extends Error {}

/** A view that asks the study itself would get the old results, so it waits for the full new ones. */
export function requireFinal(): void {
  if (drawingEarly.getStore()) throw new TooEarly();
}

export function hasViews(): boolean {
  return views.length > 0;
}

/** A list of records is one table, and any other list is several things. */
function listOf(drawn: Showable): Showable[] {
  const isRecord = (item: Showable): boolean =>
    typeof item === "number" ||
    (typeof item === "object" && !isChart(item) &&
      !["rows", "html", "toRecords"].some((key) => Object(item)[key]));
  return Array.isArray(drawn) && !drawn.every(isRecord) ? drawn : [drawn];
}

async function itemsOf(draw: Draw, { results, daily }: Source): Promise<Showable[]> {
  try {
    return listOf(await draw(results));
  } catch (error) {
    if (error instanceof NoDailyData) return listOf(await draw(await daily()));
    throw error;
  }
}

function cannotDraw(error: unknown): string {
  return `This cannot be drawn under these assumptions. ${messageOf(error)}`;
}

/** Draws in the cell that is running, and remembers how. */
export async function follow(draw: Draw, source: Source): Promise<void> {
  const mark = await Mark.shown({ follows: true });
  let items: Showable[];
  try {
    items = await asWork(() => itemsOf(draw, source), { report: (line) => void mark.say(line) });
  } catch (error) {
    if (!(error instanceof InputError) || error instanceof Stopped) throw error;
    items = [cannotDraw(error), ...Array(SPARE_OUTPUTS).fill("")];
  } finally {
    await mark.say("");
  }
  const outputs = items.map(() => new Output());
  for (const [i, item] of items.entries()) await outputs[i].show(await bundleOf(item));
  views.push({ draw, mark, outputs, items });
  await drained();
}

async function fill(view: View, { picture }: { picture: boolean }): Promise<void> {
  const { outputs, items, mark } = view;
  for (const [i, output] of outputs.entries()) {
    if (!picture && isPictureOnly(items[i])) continue;
    await output.replace(i < items.length ? await bundleOf(items[i], { picture }) : NOTHING);
  }
  view.unfinished = !picture && items.some(isChart);
  if (!picture && items.some(isPictureOnly)) {
    return await mark.say("Out of date: the picture is drawn once the controls rest.");
  }
  await mark.redrawn();
  if (items.length > outputs.length) {
    await mark.say("There is more to show than before. Run this cell again.");
  }
}

/** Draws every view again, from the top, and with no picture. `pending` says what the results still lack. */
export async function redraw(
  source: Source,
  { signal, pending }: { signal: AbortSignal; pending?: string },
): Promise<void> {
  // A cell that was run several times has left a view each time. Those that agree are drawn once.
  const drawn = new Map<string, Showable[]>();
  for (const view of views) {
    await sleep(0);
    signal.throwIfAborted();
    const key = `${view.draw}${
      JSON.stringify(view.items.map((item) => isFrame(Object(item)) ? `${item}` : item))
    }`;
    try {
      view.items = drawn.get(key) ??
        await drawingEarly.run(!!pending, () => itemsOf(view.draw, source));
      drawn.set(key, view.items);
    } catch (error) {
      signal.throwIfAborted();
      if (error instanceof TooEarly) continue;
      view.items = [cannotDraw(error)];
    }
    signal.throwIfAborted();
    await fill(view, { picture: false }).catch((error) =>
      view.outputs[0].replace(textBundle(cannotDraw(error)))
    );
    if (pending) await view.mark.say(pending);
  }
}

/** Gives the charts their pictures. */
export async function finishPictures(signal: AbortSignal): Promise<void> {
  const waiting = views.filter(({ unfinished }) => unfinished);
  const isBlank = ({ items }: View): number => Number(items.some(isPictureOnly));
  for (const view of waiting.sort((a, b) => isBlank(b) - isBlank(a))) {
    await sleep(0);
    signal.throwIfAborted();
    await fill(view, { picture: true }).catch((error) => view.mark.say(cannotDraw(error)));
  }
}
