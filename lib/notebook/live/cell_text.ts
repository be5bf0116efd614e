// Assumptions as the code of a cell.
import type { Assumptions } from "../../study/assumptions/assumptions.ts";

/** Code cannot be recovered from a plug-in, so the cell names a variable: "My RWC" gives `myRwc`. */
function variableFor(name: string): string {
  const words = name.toLowerCase().match(/[a-z][a-z\d]*/g) ?? ["plugIn"];
  return words.map((word, i) => i === 0 ? word : word[0].toUpperCase() + word.slice(1)).join("");
}

export function assumptionsText(assumptions: Assumptions): string {
  const plugIns: string[] = [];
  const literal = (value: unknown): string => {
    if (typeof value === "string") return JSON.stringify(value);
    if (Array.isArray(value)) return `[${value.map(literal).join(", ")}]`;
    if (Object(value) !== value) return `${value}`;
    const fields = Object.entries(value as object).filter(([, each]) => each !== undefined);
    if (typeof value === "function" || fields.some(([, each]) => typeof each === "function")) {
      plugIns.push(variableFor(Reflect.get(value as object, "name")));
      return plugIns.at(-1)!;
    }
    const keyOf = (key: string): string => /^[a-z_]\w*$/i.test(key) ? key : JSON.stringify(key);
    return fields.length === 0
      ? "{}"
      : `{ ${fields.map(([key, each]) => `${keyOf(key)}: ${literal(each)}`).join(", ")} }`;
  };
  const lines = Object.entries(assumptions).map(([key, value]) => [key, literal(value)])
    .filter(([, text]) => text !== "{}" && text !== "undefined").map(([key, text]) =>
      `  ${key}: ${text},\n`
    );
  const note = plugIns.length > 0 ? `// Use your own variable for: ${plugIns.join(", ")}\n` : "";
  return `${note}await study.assume({\n${lines.join("")}});`;
}
