// Numbers in any usual spelling. The decimal mark is settled for a column as a whole.
import { type Cell, UNCALCULATED } from "../formats/grid.ts";

export type Mark = "." | ",";

/** A number with its trimmings removed, before its points and commas are interpreted. */
export interface Numeral {
  digits: string;
  sign: 1 | -1;
  percent: boolean;
  money: boolean;
}

const MISSING =
  /^(|[.\-–—−?*_]+|[$€£¥] ?-|#?n[./]?[adv]\.?( n\/a)?|#.+[!?]|<na>|nan|nat|nil|null|\\n|none|missing|holiday|closed|no data|k\.a\.|b\/d)$/i;
const CURRENCY =
  /(?:[A-Z]{1,2})?\p{Sc}|(?<![a-z])(?:USD|EUR|GBP|GBX|JPY|CHF|CAD|AUD|NZD|CNY|RMB|HKD|SGD|INR|SEK|NOK|DKK|PLN|CZK|HUF|BRL|MXN|ZAR|KRW|TRY|RUB|kr\.?|zł|Kč|Ft|Fr\.|Rs\.?|円|元)(?![a-z])/giu;
export const PLAIN = /^-?\d+(\.\d+)?$/;
const SPELLINGS: Record<Mark, RegExp> = {
  ".": /^(\d*|[1-9]\d{0,2}(,\d{2,3})*,\d{3})(\.\d*)?(e[+-]?\d+)?$/i,
  ",": /^(\d*|[1-9]\d{0,2}(\.\d{3})+)(,\d*)?(e[+-]?\d+)?$/i,
};

export function isMissing(cell: Cell | undefined): boolean {
  return cell === undefined || (typeof cell === "string" && MISSING.test(cell));
}

export function numeralOf(cell: string): Numeral | undefined {
  if (PLAIN.test(cell)) {
    const negative = cell[0] === "-";
    return { digits: cell.slice(+negative), sign: negative ? -1 : 1, percent: false, money: false };
  }
  const text = cell.normalize("NFKC").replace(/^=?"|"$|^'/g, "").replace(/[−–‐‑]/g, "-");
  const bare = text.replace(CURRENCY, "");
  const match = bare.replace(/(?<=\d)[ '’_](?=\d{3}(?!\d))/g, "")
    .match(/^\s*([-+(]?)\s*(%?)([.,]?\d[\d.,]*(?:e[+-]?\d+)?)\s*(%?)\s*([-)]?)\s*(%?)\s*$/i);
  if (!match) return undefined;
  const [, before, , digits, , after] = match;
  if ((before === "(") !== (after === ")") || (after === "-" && before)) return undefined;
  if (!SPELLINGS["."].test(digits) && !SPELLINGS[","].test(digits)) return undefined;
  const sign = before === "-" || after ? -1 : 1;
  return { digits, sign, percent: bare.includes("%"), money: bare !== text };
}

/** The value under a decimal mark, or `undefined` if the spelling does not fit that mark. */
export function valueOf({ digits, sign }: Numeral, mark: Mark): number | undefined {
  if (!SPELLINGS[mark].test(digits)) return undefined;
  const value = Number(digits.replaceAll(mark === "." ? "," : ".", "").replace(",", "."));
  return Number.isFinite(value) ? sign * value : undefined;
}

/** The decimal mark that most of the numerals demand, if any demands one. */
export function demandedMark(numerals: Iterable<Numeral>): Mark | undefined {
  let points = 0;
  let commas = 0;
  for (const { digits } of numerals) {
    const point = SPELLINGS["."].test(digits);
    if (point === SPELLINGS[","].test(digits)) continue;
    if (point) points++;
    else commas++;
  }
  return points + commas === 0 ? undefined : points >= commas ? "." : ",";
}

export function isNumber(cell: Cell | undefined): boolean {
  return typeof cell === "number" || cell === UNCALCULATED || (!!cell && !!numeralOf(cell));
}
