/// <reference lib="dom" />
// The page of the controls, which a notebook shows in a frame.
import { FONT, INK } from "../../views/charts/theme.ts";
import { CONTROLS_STYLE } from "../../views/menus.ts";
import type { Slider } from "./offer.ts";

export interface PanelState {
  menus: { id: string; label: string; options: string[]; value: string }[];
  sliders: Slider[];
  /** The assumptions, as a cell. */
  text: string;
  status: string;
  busy: boolean;
}

const STYLE = `
* { box-sizing: border-box; }
body { font: 13px/1.35 ${FONT}; color: ${INK}; background: #f7f7f7; accent-color: #0072b2; margin: 0; padding: 10px; }
${CONTROLS_STYLE}
.fields { grid-template-columns: repeat(auto-fit, minmax(130px, 1fr)); }
#sliders { display: grid; grid-template-columns: repeat(auto-fill, minmax(190px, 1fr)); gap: 0 18px; }
.slider { margin-top: 6px; }
p { margin: 8px 0 0; }
pre { font-size: 12px; white-space: pre-wrap; user-select: all; margin: 6px 0 0; }`;

/** It runs in the browser from its own text, so it may use nothing outside itself. */
function script(): void {
  const byId = (id: string): HTMLElement => document.getElementById(id)!;
  const make = (
    tag: string,
    properties: object,
    ...children: (Node | string)[]
  ): HTMLInputElement => {
    const made = Object.assign(document.createElement(tag), properties);
    made.append(...children);
    return made as HTMLInputElement;
  };
  let layout = "";
  let held = "";
  let asked = 0;
  let timer: ReturnType<typeof setTimeout>;
  let queue = Promise.resolve();

  const build = ({ menus, sliders }: PanelState): void => {
    byId("menus").replaceChildren(...menus.map(({ id, label, options }) => {
      const select = make("select", { id }, ...options.map((text) => make("option", {}, text)));
      select.onchange = () => send("move", { id, value: select.value });
      return make("div", {}, make("label", { htmlFor: id }, label), select);
    }));
    byId("sliders").replaceChildren(...sliders.map(({ id, group, label, min, max, step }) => {
      const shown = make("output", { id: `${id} shown` });
      const input = make("input", { id, name: id, type: "range", min, max, step });
      input.oninput = input.onchange = ({ type }) => {
        held = type === "input" ? id : "";
        shown.value = input.value;
        send("move", { id, value: input.valueAsNumber, held: type === "input" });
      };
      return make(
        "div",
        {},
        make("label", { className: "slider", htmlFor: id }, `${group}: ${label}`, shown),
        input,
      );
    }));
  };

  const draw = (state: PanelState): void => {
    const wanted = JSON.stringify(
      state,
      (key, value) => ["value", "text", "status", "busy"].includes(key) ? 0 : value,
    );
    if (wanted !== layout) build(state);
    layout = wanted;
    for (
      const { id, value } of [...state.menus, ...state.sliders].filter(({ id }) => id !== held)
    ) {
      const control = byId(id) as HTMLInputElement;
      control.value = `${value ?? control.max}`;
      if (control.type === "range") byId(`${id} shown`).textContent = `${value ?? "∞"}`;
    }
    if (byId("text").textContent !== state.text) byId("text").textContent = state.text;
    byId("status").textContent = state.status;
    byId("stop").hidden = !state.busy;
    document.body.ariaBusy = `${state.busy}`;
  };

  const ask = async (path: string, body?: object): Promise<PanelState> => {
    const reply = await fetch(
      `/${path}${location.search}`,
      body && { method: "POST", body: JSON.stringify(body) },
    );
    return await reply.json();
  };

  // Requests go one at a time, so that they arrive in order. A held slider's value is skipped if a later one waits.
  const send = (path: string, body?: Record<string, unknown>): void => {
    const number = ++asked;
    clearTimeout(timer);
    if (body) document.body.ariaBusy = "true";
    queue = queue.then(async () => {
      if (body?.held && number < asked) return;
      const state = await ask(path, body).catch(() => undefined);
      if (number < asked) return;
      if (state) draw(state);
      parent.postMessage({ controls: state ? document.body.offsetHeight : 0 }, "*");
      timer = setTimeout(() => send("state"), state?.busy ? 200 : 1500);
    });
  };

  for (const action of ["reset", "stop"]) byId(action).onclick = () => send(action, {});
  new ResizeObserver(() =>
    layout && parent.postMessage({ controls: document.body.offsetHeight }, "*")
  ).observe(document.body);
  send("state");
}

export function panelPage(): string {
  return `<!doctype html>
<html lang="en"><head><meta charset="utf-8"><title>Controls</title><link rel="icon" href="data:,"><style>${STYLE}</style></head>
<body aria-busy="true"><div id="menus" class="fields"></div><div id="sliders"></div>
<p><button id="reset">Reset</button> <button id="stop" hidden>Stop</button> <span id="status" role="status"></span></p>
<details open><summary>These assumptions, to paste over the cell above</summary><pre id="text"></pre></details>
<script>(${script})()</script></body></html>`;
}
