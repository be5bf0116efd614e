// Bytes of delimited text → a grid.
import { InputError } from "../../../support/input_error.ts";
import { firstLines, parseCsv } from "../../csv.ts";
import { looksLikeDate } from "../layout/dates.ts";
import type { Grid } from "./grid.ts";
import { gridOfJson } from "./json.ts";

const SEPARATORS: Record<string, string> = {
  "\t": "tabs",
  ";": "semicolons",
  "|": "bars",
  ",": "commas",
  " ": "spaces",
};
const SNIFFED_LINES = 300;
/** Code pages that give themselves away by their word for "date". */
const DATE_HEADERS: Record<string, RegExp> = {
  "windows-1251": /дата/i,
  shift_jis: /日付/,
  gbk: /日期/,
  "euc-kr": /날짜|일자/,
};

function decodeUtf32(bytes: Uint8Array, littleEndian: boolean): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let text = "";
  for (let at = 4; at + 4 <= bytes.length; at += 4) {
    text += String.fromCodePoint(Math.min(view.getUint32(at, littleEndian), 0x10ffff));
  }
  return text;
}

function detectEncoding(bytes: Uint8Array): string {
  const head = bytes.subarray(0, 400);
  const mark = head.subarray(0, 4).join();
  if (mark === "255,254,0,0") return "utf-32le";
  if (mark === "0,0,254,255") return "utf-32be";
  const zeros = (parity: number): number => head.filter((b, i) => !b && i % 2 === parity).length;
  if (mark.startsWith("255,254") || zeros(1) > head.length / 4) return "utf-16le";
  if (mark.startsWith("254,255") || zeros(0) > head.length / 4) return "utf-16be";
  return "utf-8";
}

function decode(bytes: Uint8Array, chosen?: string): { text: string; encoding: string } {
  const encoding = chosen ?? detectEncoding(bytes);
  if (/^utf-32/.test(encoding)) return { text: decodeUtf32(bytes, /le$/.test(encoding)), encoding };
  try {
    return { text: new TextDecoder(encoding, { fatal: true }).decode(bytes), encoding };
  } catch {
    if (chosen) {
      throw new InputError(
        `it is not ${chosen} text. Give --encoding a name such as windows-1250.`,
      );
    }
    // Digits are the same in every code page, so a wrong guess can only garble names.
    const head = bytes.subarray(0, 2000);
    const [page = "windows-1252"] = Object.keys(DATE_HEADERS).filter((each) =>
      DATE_HEADERS[each].test(new TextDecoder(each).decode(head))
    );
    return { text: new TextDecoder(page).decode(bytes), encoding: page };
  }
}

function split(text: string, separator: string): { rows: string[][]; lines?: number[] } {
  const rows = separator === " "
    ? parseCsv(text.replace(/^[ \t]+|[ \t]+$/gm, "").replace(/[ \t]+/g, " "), " ")
    // A space before an opening quote would hide the quote from the parser.
    : parseCsv(text.replaceAll(`${separator} "`, `${separator}"`), separator);
  const lines = text.includes('"') ? firstLines(rows) : undefined;
  for (const row of rows) row.forEach((cell, i) => row[i] = cell.trim());
  return { rows, lines };
}

/** The separator under which the most lines have a date beside something else. */
function detectSeparator(text: string): string {
  const lines = text.slice(0, 200_000).split(/\r\n|\n|\r/, SNIFFED_LINES);
  // One column of numbers with decimal commas has none, as its header shows.
  const [header, ...body] = lines.filter(Boolean);
  if (/^[^,;\t|\d]+$/.test(header) && body.every((line) => /^-?\d+(,\d+)?$/.test(line))) {
    return "\t";
  }
  const scored = Object.keys(SEPARATORS).map((separator) => {
    let dated = 0;
    let divided = 0;
    for (const line of lines) {
      if (!line.includes(separator)) continue;
      try {
        const [cells = []] = split(line, separator).rows;
        if (cells.length < 2) continue;
        divided++;
        if (cells.slice(0, 20).some(looksLikeDate)) dated++;
      } catch {
        // A quote that spans lines says nothing about the separator.
      }
    }
    // Spaces also occur inside fields, so they win only where nothing else finds the dates.
    return { separator, score: (dated + divided / 10) * (separator === " " ? 0.05 : 1) };
  });
  // A space in the header of a lone column divides nothing.
  return scored.filter(({ separator }) =>
    separator !== " " || body.some((line) => line.trim().includes(" "))
  ).reduce((best, next) => next.score > 1.05 * best.score ? next : best).separator;
}

export function gridOfText(bytes: Uint8Array, chosenEncoding?: string): Grid {
  const { text: raw, encoding } = decode(bytes, chosenEncoding);
  // deno-lint-ignore no-control-regex
  const text = raw.replace(/[\ufeff\u200b\u200e\u200f]|[\x1a\0]+$/g, "");
  if (!text.trim()) throw new InputError("it is empty. Give a file with dates and values.");
  if (/^\s*(\{\s*["}]|\[\s*["[{\d-])/.test(text) && /[\]}]\s*$|^\s*\[?\s*\{/.test(text)) {
    return gridOfJson(text);
  }
  if (text.slice(0, 2000).includes("\0") || /^\s*(<[!?]|<html|<table|%PDF)/i.test(text)) {
    throw new InputError(
      "it is not a table (it may be a web page or a binary file). Save it as CSV, xlsx, JSON or Parquet.",
    );
  }
  const delimiter = text.match(/^"?sep=([\t;|, ])"?[\r\n]/i)?.[1] ?? detectSeparator(text);
  const format = `${encoding} text, separated by ${SEPARATORS[delimiter]}`;
  return { ...split(text, delimiter), format, delimiter };
}
