// What SF-OGD and SAOCP have in common: they move the buffer itself, down the pinball loss's slope.
import { SortedWindow } from "../stats/sorted_window.ts";
import { z } from "../support/schema.ts";
import type { Method } from "./calibrator.ts";
import { feedbackOptions, unweightedBound } from "./feedback.ts";

/** What the first window of scores settles. */
export interface Ground {
  alpha: number;
  /** The largest score's size (D/√3). */
  size: number;
  /** The lowest buffer. The authors' scores are sizes, so theirs is 0; a VaR's base may be too high. */
  floor: number;
}

export const descentSchema = z.object({ buffer: z.number(), squares: z.number().min(0) });

export type Descent = z.infer<typeof descentSchema>;

/** One step of scale-free gradient descent (Orabona and Pál, 2018). */
export function descended(
  { buffer, squares }: Descent,
  { score, ground }: { score: number; ground: Ground },
): Descent {
  const { alpha, size, floor } = ground;
  const slope = score > buffer ? alpha - 1 : score < buffer ? alpha : 0;
  const total = squares + slope ** 2;
  if (total === 0) return { buffer, squares };
  return { buffer: Math.max(floor, buffer - size * slope / Math.sqrt(total)), squares: total };
}

export interface Tracker<State> {
  label: string;
  state: z.ZodType<State>;
  start: State;
  after(state: State, day: { score: number; ground: Ground }): State;
  buffer(state: State): number;
}

type Running<State> = Omit<Ground, "alpha"> & { state: State };

/**
 * As in the authors' code, the tracker takes its scale from a window of earlier scores, and then runs
 * through them. That is settled on the first day that has a bound and a full window.
 */
export function tracking<State>(
  tracker: Tracker<State>,
): Method<z.infer<typeof feedbackOptions>, { scores: number[]; running: Running<State> | null }> {
  const runningSchema = z.object({
    size: z.number().min(0),
    floor: z.number(),
    state: tracker.state,
  });
  return {
    label: tracker.label,
    feedback: true,
    onlyWhenNamed: true,
    options: feedbackOptions,
    learned: z.object({
      scores: z.array(z.number()),
      running: (runningSchema as z.ZodType<Running<State>>).nullable(),
    }),
    rule({ alpha, window }, saved) {
      const scores = new SortedWindow(window, saved?.scores);
      let running = saved?.running ?? null;
      const after = (old: Running<State>, score: number): Running<State> => (
        {
          ...old,
          state: tracker.after(old.state, {
            score,
            ground: { alpha, size: old.size, floor: old.floor },
          }),
        }
      );
      const replayed = (): Running<State> => {
        const floor = Math.min(0, scores.sorted[0] ?? 0);
        const size = Math.max(-floor, scores.sorted.at(-1) ?? 0);
        return scores.toArray().reduce(after, { size, floor, state: tracker.start });
      };
      return {
        bound: ({ forecast }) =>
          unweightedBound(forecast + tracker.buffer((running ?? replayed()).state), scores),
        learn({ forecast }, loss, { issued }) {
          if (issued && scores.size === window) running ??= replayed();
          if (running) running = after(running, loss - forecast);
          // A window of zeros gives no scale.
          if (running?.size === 0) running = null;
          scores.push(loss - forecast);
        },
        save: () => ({ scores: scores.toArray(), running }),
      };
    },
  };
}
