// What a column's header says about it.
import { plain } from "../formats/grid.ts";

export type Role =
  | "adjusted"
  | "close"
  | "last"
  | "price"
  | "high"
  | "low"
  | "pnl"
  | "loss"
  | "return"
  | "risk"
  | "aside";

/** Whole words in Latin letters, and stems in scripts whose words a pattern cannot delimit. */
function anyOf(words: string, stems = ""): RegExp {
  return new RegExp(`\\b(?:${words})\\b${stems && `|${plain(stems)}`}`);
}

const CLOSE =
  "close|closing|schluss(kurs)?|zamkni.?.cie|cloture|cierre|chiusura|fechamento|slot(koers)?|slutkurs|kapanis";
const HIGH = anyOf(
  "high|askhi|max|hoch|haut|najwyzszy|massimo|maximo|maxima|hogsta",
  "макс|最高|高値|고가",
);
const LOW = anyOf("low|bidlo|min|tief|bas|najnizszy|minimo|minima|lagsta", "мин|最低|安値|저가");
const OPEN = anyOf(
  "open|opening|eroffnung|ouverture|otwarcie|apertura|abertura",
  "открыти|开盘|始値|시가",
);
const PRICE = anyOf("price|prc|px|nav|kurs|cours|prix|precio|prezzo|preis|cena", "цена");

/** The first pattern that matches decides. */
const ROLES: [Role, RegExp][] = [
  ["risk", /\b([ct]?var|es|value at risk|shortfall)\b(?! ?%$)|^alpha [\d .,]+%?$/],
  [
    "aside",
    anyOf(
      "vol|volumen?|wolumen|volatility|turnover|umsatz|dividends?|splits?|capital gains|open ?int(erest)?|permno|unnamed|" +
        "shares|factor|cfac\\w+|index level|time|timestamp|date|size|qty|(pre|prev|previous|prior|yesterday'?s?|lag\\w*) ?(day )?(adj )?(close|settle\\w*|price)|vortag\\w*",
      "前收|昨收|前日|因子|成交",
    ),
  ],
  ["pnl", anyOf("p ?& ?l|pn ?l|p l|pl|profit|guv")],
  ["loss", anyOf("loss|losses|verlust|perte")],
  [
    "return",
    /\b(ret|rets|returns?|logret|[ve]wret[dx]|rendite|rendement|retorno|change|chg|reali[sz]ed)\b(?! index)|^var ?%$/,
  ],
  ["high", HIGH],
  ["low", LOW],
  ["aside", new RegExp(`.(?:${OPEN.source})|(?:${OPEN.source}).`)],
  [
    "adjusted",
    anyOf(
      "adj|adjusted|adjclose|\\w*ajust\\w*|\\w*bereinigt\\w*|angepasst\\w*|rettificat\\w|aggiustat\\w|aangepast\\w*|justerad|skorygowan\\w|duzeltilmis",
      "复权|復權|调整|調整|수정|скорр",
    ),
  ],
  ["close", anyOf(CLOSE, "закрыти|收盘|終値|종가")],
  ["last", anyOf("last|settle(ment)?|zuletzt|dernier|ultimo")],
  ["price", PRICE],
];

/** Words that say neither whose a column is nor what it holds. */
const FILLERS = anyOf(
  "trade|daily|official|dly|day|total|log|ln|simple|pct|unadj\\w*|raw|bid|ask|mid|de|di|du|von|plus|hfq|qfq|usd|eur|gbp",
);
const ROLE_WORDS = new RegExp(
  [...ROLES.map(([, pattern]) => pattern), OPEN, FILLERS].slice(2).map(({ source }) => source).join(
    "|",
  ),
  "g",
);

/** Headers are asked about once for each series, and a book has hundreds. */
function remembering<Value>(compute: (header: string) => Value): (header: string) => Value {
  const known = new Map<string, Value>();
  return (header) => {
    if (!known.has(header)) known.set(header, compute(header));
    return known.get(header)!;
  };
}

/** The header as lower-case words: "AdjClose_USD" becomes "adj close usd". */
export function wordsOf(header: string): string {
  const spaced = header.replace(/C?VaR|PnL/g, (word) => ` ${word.toLowerCase()} `)
    .replace(/([a-z])([A-Z])/g, "$1 $2").replace(/([a-z])(\d)/gi, "$1 $2");
  return plain(spaced.replace(/[_./<>()[\]*-]/g, " "));
}

export const roleOf: (header: string) => Role | undefined = remembering((header) => {
  const words = wordsOf(header);
  return ROLES.find(([, pattern]) => pattern.test(words))?.[0];
});

/** "AAPL Adj Close" gives "aapl", and "Last Price" nothing. */
export const wordsBeyondRole: (header: string) => string = remembering((header) => {
  // In scripts without spaces a role's word cannot be cut out cleanly, and tickers are Latin anyway.
  const latin = wordsOf(header).replace(/[^ -~]+/g, " ");
  return plain(latin.replace(ROLE_WORDS, " ").replace(/[%&,:]/g, " "));
});

export function namesDates(header: string): boolean {
  return /\b(date|dates|datum|data|fecha|day|time|timestamp|datetime|caldt|dt)\b|дата|日期|日付/
    .test(wordsOf(header));
}

export function namesInstrument(header: string): boolean {
  return /^(ticker|symbol|series|name|permno|isin|asset|desk|book|portfolio|instrument|id)s?$/.test(
    wordsOf(header),
  );
}

export function namesShortfall(header: string): boolean {
  return /\b(es|[ct] ?var|shortfall|conditional)\b/.test(wordsOf(header));
}

export function namesYield(text: string): boolean {
  return /\b(yields?|yld|ytm|dgs \d+|dtb \d+|dfii \d+|dff|tnx|tyx|fvx|irx|libor|euribor|sofr|sonia|estr|fed ?funds|(interest|swap|policy) rate|zins\w*|taux|rendite|usgg|\d+ ?(y|yr|years?|mo))\b/
    .test(wordsOf(text));
}

/** The confidence level in a name such as "VaR95", "var_0.01", "ES 97.5" or "alpha(5%)". */
export function levelInName(header: string): number | undefined {
  const numbers = header.matchAll(
    /(?<![\d.,])(\d*[.,]\d+|9\d_\d(?!\w)|\d+)(?![\d.,]*\s*(?:d|day|y)s?\b)(?!d_)\s*(%|pct)?/gi,
  );
  for (const [, digits, percent] of numbers) {
    const value = Number(digits.replace(/[,_]/, "."));
    const share = percent || (value >= 90 && value < 100)
      ? value / 100
      // "975" and "01" are decimals that have lost their point.
      : /^(9[5-9]\d|0\d\d?)$/.test(digits)
      ? Number(`0.${digits}`)
      : value;
    const level = Number((share < 0.5 ? 1 - share : share).toPrecision(10));
    if (level >= 0.8 && level < 1) return level;
  }
  return undefined;
}
