// What a column's header says about it.
import { plain } from "./grid.ts";

export type Role = "adjusted" | "close" | "price" | "pnl" | "loss" | "return" | "risk" | "aside";

/** The first pattern that matches decides. */
const ROLES: [Role, RegExp][] = [
  ["risk", /\b(c?var|es|value at risk|shortfall)\b(?! ?%$)/],
  [
    "aside",
    /\b(vol|volumen?|wolumen|volatility|turnover|umsatz|dividends?|splits?|capital gains|open ?int(erest)?|permno|unnamed|shares|prev(ious)? close)\b/,
  ],
  ["pnl", /\b(p ?& ?l|pn ?l|p l|pl|profit|guv)\b/],
  ["loss", /\b(loss|losses|verlust|perte)\b/],
  [
    "return",
    /\b(ret|rets|returns?|logret|[ve]wret[dx]|rendite|rendement|retorno|change|chg)\b(?! index)|^var ?%$/,
  ],
  ["aside", /.\b(open|high|low)\b|\b(open|high|low)\b./],
  ["adjusted", /\badj(usted|close)?\b|ajust|bereinigt/],
  [
    "close",
    /\b(close|closing|last|settle(ment)?|schluss(kurs)?|zuletzt|zamkni.?.cie|cloture|dernier|cierre|ultimo|chiusura|fechamento|slot(koers)?|slutkurs|kapanis)\b|закрыти|收盘|終値|종가/,
  ],
  ["price", /\b(price|prc|nav|kurs|cours|prix|precio|prezzo|preis|cena)\b|цена/],
];

/** The header as lower-case words: "AdjClose_USD" becomes "adj close usd". */
export function wordsOf(header: string): string {
  const spaced = header.replace(/VaR|PnL/g, (word) => ` ${word.toLowerCase()} `)
    .replace(/([a-z])([A-Z])/g, "$1 $2").replace(/([a-z])(\d)/gi, "$1 $2");
  return plain(spaced.replace(/[_./<>()[\]-]/g, " "));
}

export function roleOf(header: string): Role | undefined {
  const words = wordsOf(header);
  return ROLES.find(([, pattern]) => pattern.test(words))?.[0];
}

export function namesDates(header: string): boolean {
  return /\b(date|dates|datum|data|fecha|day|time|timestamp|datetime|caldt|dt)\b|дата|日期|日付/
    .test(wordsOf(header));
}

export function namesInstrument(header: string): boolean {
  return /^(ticker|symbol|series|name|permno|isin|asset|desk|book|portfolio|instrument|id)s?$/
    .test(wordsOf(header));
}
