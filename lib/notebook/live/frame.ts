// The controls as an output: a frame while their kernel answers, and otherwise a still picture.
import { clamp } from "../../stats/moments.ts";
import { escapeHtml } from "../../views/table.ts";
import { pngOf, textBundle } from "../bundles.ts";
import type { Bundle } from "../output.ts";
import type { PanelState } from "./panel.ts";

const WHAT_TO_DO =
  "This is a still picture. To move the controls, run the cells down to this one with a kernel on this machine (deno task lab); or edit the assumptions cell.";

const COLUMNS = 5;
const [CELL_WIDTH, CELL_HEIGHT, TRACK] = [212, 40, 194];

function text(words: string, [x, y]: number[], anchor = "start"): string {
  return `<text x="${x}" y="${y}" font-size="10.5" text-anchor="${anchor}" fill="#222">${
    escapeHtml(words)
  }</text>`;
}

function panelSvg({ menus, sliders }: PanelState): string {
  const cornerOf = (
    place: number,
  ): number[] => [
    10 + place % COLUMNS * CELL_WIDTH,
    18 + Math.floor(place / COLUMNS) * CELL_HEIGHT,
  ];
  const firstSlider = Math.ceil(menus.length / COLUMNS) * COLUMNS;
  const boxes = menus.map(({ label, value }, i) => {
    const [x, y] = cornerOf(i);
    return text(label, [x, y]) +
      `<rect x="${x}" y="${
        y + 4
      }" width="${TRACK}" height="19" rx="3" fill="#fff" stroke="#999"/>` +
      text(value, [x + 5, y + 17]);
  });
  const tracks = sliders.map(({ group, label, min, max, value }, i) => {
    const [x, y] = cornerOf(firstSlider + i);
    const along = TRACK * clamp(((value ?? max) - min) / (max - min), [0, 1]);
    return text(`${group}: ${label}`, [x, y]) + text(`${value ?? "∞"}`, [x + TRACK, y], "end") +
      `<rect x="${x}" y="${y + 10}" width="${TRACK}" height="4" rx="2" fill="#ccc"/><circle cx="${
        x + along
      }" cy="${y + 12}" r="6" fill="#8a8a8a"/>`;
  });
  const height = 10 + Math.ceil((firstSlider + sliders.length) / COLUMNS) * CELL_HEIGHT;
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${
    COLUMNS * CELL_WIDTH
  }" height="${height}">` +
    `<rect width="100%" height="100%" fill="#f7f7f7"/>${[...boxes, ...tracks].join("")}</svg>`;
}

/** The picture, and then the line that says what to do. */
export async function stillPicture(state: PanelState): Promise<Bundle[]> {
  return [
    { "image/png": await pngOf(panelSvg(state)), "text/plain": "The controls" },
    textBundle(`_${WHAT_TO_DO}_`),
  ];
}

/** The frame has no height until its page reports one. It reports 0 when the kernel is gone. */
export function framed(url: string, [picture]: Bundle[]): Bundle {
  const id = `cv-controls-${new URL(url).port}`;
  const html = `<div class="${id}">
<div><img alt="The controls" src="data:image/png;base64,${
    picture["image/png"]
  }"><p><i>${WHAT_TO_DO}</i></p></div>
<iframe title="Controls" src="${url}" style="display:block;border:0;width:100%;height:0"></iframe>
</div>
<script>addEventListener("message", ({ source, data }) => {
  for (const { children: [still, frame] } of document.querySelectorAll(".${id}")) {
    if (source !== frame?.contentWindow || typeof data?.controls !== "number") continue;
    still.hidden = data.controls > 0;
    frame.style.height = data.controls + "px";
  }
});</script>`;
  return { "text/html": html, "image/png": picture["image/png"], "text/plain": WHAT_TO_DO };
}
