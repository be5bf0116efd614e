// A study's sliders and menus. The last move wins.
import { setTimeout as sleep } from "node:timers/promises";
import type { Assumptions } from "../../study/assumptions/assumptions.ts";
import { messageOf } from "../../support/input_error.ts";
import { requireAssumptions } from "../gate.ts";
import type { Opened } from "../opening.ts";
import { drained, Output } from "../output.ts";
import { assumptionsText } from "./cell_text.ts";
import { finishPictures } from "./following.ts";
import { framed, stillPicture } from "./frame.ts";
import { markAll } from "./marks.ts";
import { isOffered, type Moves, type Offer, offerOf, withMoves } from "./offer.ts";
import type { PanelState } from "./panel.ts";
import { type ControlsServer, serveControls } from "./server.ts";
import { asWork, Replaced, Stopped, type Work } from "./work.ts";

/** What the controls need of the study. */
export interface Controlled {
  opened(): Opened;
  /** The assumptions cell's, with the notebook's usual ones. */
  cell(): Assumptions;
  /** Runs the study under what `changed` makes of the cell's own assumptions, and draws it. */
  change(changed: (cell: Assumptions) => Assumptions, work: Work): Promise<void>;
}

/** Pictures are slow, so they wait until the controls have rested this long. */
const REST_MILLISECONDS = 700;

export class Controls {
  #server?: ControlsServer;
  #first: Opened;
  #moves: Moves = new Map();
  /** The moves that the results are those of. */
  #applied: Moves = new Map();
  #controller?: AbortController;
  #status = "";

  constructor(readonly study: Controlled) {
    this.#first = study.opened();
  }

  /** The assumptions cell has run again, and takes the place of all moves. */
  startAnew(): void {
    this.#first = this.study.opened();
    this.#moves = this.#applied = new Map();
    this.#status = "";
  }

  /** `deno task notebooks` asks for a still picture, so that no port and no token is saved. */
  async show(): Promise<void> {
    const still = await stillPicture(this.#state());
    if (Deno.env.get("CONFORMAL_VAR_CONTROLS") === "still") {
      for (const bundle of still) await new Output().show(bundle);
    } else {
      this.#server ??= serveControls({
        state: () => this.#state(),
        move: (move) => this.#move(move),
        reset: () => void this.#apply(new Map()),
        stop: () => this.#stop(),
      });
      await new Output().show(framed(this.#server.url, still));
    }
    await drained();
  }

  async close(): Promise<void> {
    await this.#server?.close();
  }

  #offer(): Offer {
    return offerOf(this.study.cell(), { first: this.#first, latest: this.study.opened() });
  }

  #state(): PanelState {
    const offer = this.#offer();
    const moves = this.#moves;
    return {
      menus: offer.menus.map(({ id, label, options }) => (
        {
          id,
          label,
          options: options.map(({ text }) => text),
          value: `${moves.get(id) ?? options[0].text}`,
        }
      )),
      sliders: offer.sliders.map((slider) => ({
        ...slider,
        value: moves.get(slider.id) as number ?? slider.value,
      })),
      text: assumptionsText(withMoves(this.study.cell(), { offer, moves })),
      status: this.#status,
      busy: !!this.#controller,
    };
  }

  #move({ id, value, held }: Record<"id" | "value" | "held", unknown>): boolean {
    if (!isOffered(this.#offer(), { id, value })) return false;
    this.#apply(new Map(this.#moves).set(id as string, value as number | string), {
      held: held === true,
    });
    return true;
  }

  /** Goes back to the last moves that were carried out. */
  #stop(): void {
    if (this.#controller) this.#controller.abort(new Stopped("Stopped."));
  }

  /** `held` says that a slider has not been let go. `note` is left as the status. */
  async #apply(moves: Moves, { held = false, note = "" } = {}): Promise<void> {
    this.#controller?.abort(new Stopped("A later move took its place."));
    const controller = this.#controller = new AbortController();
    const isLatest = (): boolean => this.#controller === controller;
    const offer = this.#offer();
    this.#moves = moves;
    this.#status = "Working…";
    const report = (line: string): void => void (isLatest() && (this.#status = line));
    try {
      requireAssumptions();
      await asWork(async (work) => {
        await this.study.change((cell) => withMoves(cell, { offer, moves }), work);
        this.#applied = moves;
        if (held) return;
        report("Drawing the pictures…");
        await sleep(REST_MILLISECONDS);
        await finishPictures(work.signal);
      }, { report, controller });
      report(note);
    } catch (error) {
      if (!isLatest()) return;
      const isFinal = note !== "" || error instanceof Replaced;
      if (!isFinal) {
        return await this.#apply(this.#applied, {
          note: `${messageOf(error)} The controls are back where they were.`,
        });
      }
      report(messageOf(error));
      if (!(error instanceof Replaced)) await markAll(`Out of date. ${messageOf(error)}`);
    } finally {
      if (isLatest()) this.#controller = undefined;
    }
  }
}
