// The menus and sliders of the first tab.

import type { MethodName } from "../../calibrators/calibrator.ts";
import { METHOD_NAMES, slidersOf } from "../../calibrators/registry.ts";
import { type NumericSetting, SETTINGS } from "../../calibrators/settings.ts";
import { BASE_NAMES, type BaseName } from "../../forecasters/registry.ts";
import { levelLabel } from "../../support/format.ts";
import { definedFields, distinct } from "../../support/records.ts";
import { LEVELS } from "../../views/menus.ts";
import { baseLabel, variantLabel } from "../../walk_forward/methods.ts";
import { type PageChoice, usualSettings } from "../choice.ts";
import type { PageSeries } from "../contents.ts";
import { element, labelled, menu, type MenuItem, replaceControls } from "./elements.ts";

export const METHOD_ITEMS: MenuItem[] = METHOD_NAMES
  .map((value) => ({ value, text: variantLabel(value) }));

export function levelItems(levels: number[]): MenuItem[] {
  return levels.map((level) => ({ value: `${level}`, text: levelLabel(1 - level) }));
}

function slider(
  name: NumericSetting,
  { choice, onChange }: { choice: PageChoice; onChange(): void },
): HTMLElement[] {
  const { label, min, max, step } = SETTINGS[name].slider!;
  const value = `${choice.settings[name]}`;
  const shown = element("output", {}, value);
  const range = { min: `${min}`, max: `${max}`, step: `${step}`, value };
  const input = element("input", { id: name, type: "range", ...range });
  input.oninput = () => {
    choice.settings[name] = input.valueAsNumber;
    shown.value = input.value;
    onChange();
  };
  return [element("label", { className: "slider", htmlFor: name }, label, shown), input];
}

/** Draws the controls of `choice`. They change it in place, and then call `onChange`. */
export function drawControls(
  choice: PageChoice,
  { series, onChange }: { series: PageSeries[]; onChange(): void },
): void {
  const change = (part: Partial<PageChoice>): void => {
    Object.assign(choice, part);
    if (part.method) {
      choice.settings = definedFields({ ...usualSettings(choice), guard: choice.settings.guard });
    }
    drawControls(choice, { series, onChange });
    onChange();
  };
  const menus = {
    Series: menu("series", {
      items: series.map(({ label, group }) => ({ value: label, group })),
      value: choice.series,
      onChange: (label) => change({ series: label }),
    }),
    Base: menu("base", {
      items: BASE_NAMES.map((value) => ({ value, text: baseLabel(value) })),
      value: choice.base,
      onChange: (base) => change({ base: base as BaseName }),
    }),
    Method: menu("method", {
      items: METHOD_ITEMS,
      value: choice.method,
      onChange: (method) => change({ method: method as MethodName }),
    }),
    Level: menu("level", {
      items: levelItems(distinct([...LEVELS, choice.level]).sort()),
      value: `${choice.level}`,
      onChange: (level) => change({ level: Number(level) }),
    }),
    Guard: menu("guard", {
      items: [{ value: "off" }, { value: "on" }],
      value: choice.settings.guard ? "on" : "off",
      onChange: (text) =>
        change({
          settings: definedFields({ ...choice.settings, guard: text === "on" || undefined }),
        }),
    }),
  };
  replaceControls("menus", Object.entries(menus).map(([label, select]) => labelled(label, select)));
  replaceControls(
    "sliders",
    slidersOf(choice.method).flatMap((name) => slider(name, { choice, onChange })),
  );
}
