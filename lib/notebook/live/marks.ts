// The line above each output that says when it is out of date.
import { sha256 } from "../../sources/files.ts";
import { escapeHtml } from "../../views/table.ts";
import { type Bundle, Output } from "../output.ts";

const LOOK =
  "display:block;padding:2px 8px;background:#fdeccf;color:#222;border-left:4px solid #d55e00";
const RERUN = "Out of date: the assumptions have changed. Run this cell again.";

/** Stands for the assumptions that are in force. */
let stamp = "none";
const marks: Mark[] = [];

export class Mark {
  readonly output: Output = new Output();
  /** The assumptions under which the outputs below it were drawn. */
  #drawnUnder = stamp;
  #text = "";

  /** One that `follows` is kept up to date by its outputs' owner. */
  private constructor(readonly follows: boolean) {}

  static async shown({ follows = false } = {}): Promise<Mark> {
    const mark = new Mark(follows);
    marks.push(mark);
    await mark.showAgain();
    return mark;
  }

  get isCurrent(): boolean {
    return this.#drawnUnder === stamp;
  }

  showAgain(): Promise<void> {
    return this.output.show(this.#bundle());
  }

  /** With no text, the line cannot be seen. */
  async say(text: string): Promise<void> {
    if (text === this.#text) return;
    this.#text = text;
    await this.output.replace(this.#bundle());
  }

  redrawn(): Promise<void> {
    this.#drawnUnder = stamp;
    this.#text = "";
    return this.output.replace(this.#bundle());
  }

  #bundle(): Bundle {
    const html = this.#text
      ? `<div role="status" style="${LOOK}">${escapeHtml(this.#text)}</div>`
      : `<div class="cv-mark cv-under-${this.#drawnUnder}"></div>`;
    return { "text/html": html, "text/plain": this.#text };
  }
}

/** Marks every output, since what it rests on is in doubt. */
export async function markAll(text: string): Promise<void> {
  for (const mark of marks) await mark.say(text);
}

/**
 * Puts other assumptions in force, and marks the outputs that do not follow. The result is a style
 * that marks those of an earlier kernel too, which this one cannot reach.
 */
export async function declare(assumptions: unknown): Promise<Bundle> {
  stamp = sha256(JSON.stringify(assumptions ?? null)).slice(0, 8);
  for (const mark of marks.filter(({ follows }) => !follows)) {
    await mark.say(mark.isCurrent ? "" : RERUN);
  }
  const style =
    `<style>.cv-mark:not(.cv-under-${stamp})::before{content:"${RERUN}";${LOOK}}</style>`;
  return { "text/html": style, "text/plain": "" };
}
