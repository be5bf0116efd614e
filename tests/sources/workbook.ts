import { strToU8, zipSync } from "npm:fflate@0.8.4";

const MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
const OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

function cell(value, place) {
  if (value instanceof Date) return `<c r="${place}" s="1"><v>${value / 864e5 + 25569}</v></c>`;
  if (typeof value === "number") return `<c r="${place}"><v>${value}</v></c>`;
  return `<c r="${place}" t="inlineStr"><is><t>${value}</t></is></c>`;
}

/** The smallest xlsx that holds these sheets, given as rows by name. */
export function workbook(sheets) {
  const each = (make) => Object.keys(sheets).map(make).join("");
  const parts = {
    "xl/workbook.xml": `<workbook xmlns="${MAIN}" xmlns:r="${OFFICE}"><sheets>` +
      each((name, i) => `<sheet name="${name}" sheetId="${i + 1}" r:id="r${i}"/>`) +
      "</sheets></workbook>",
    "xl/_rels/workbook.xml.rels": "<Relationships>" +
      each((_, i) => `<Relationship Id="r${i}" Type="${OFFICE}/worksheet" Target="s${i}.xml"/>`) +
      `<Relationship Id="s" Type="${OFFICE}/styles" Target="styles.xml"/></Relationships>`,
    "xl/styles.xml": `<styleSheet xmlns="${MAIN}"><cellXfs><xf numFmtId="0"/>` +
      '<xf numFmtId="14"/></cellXfs></styleSheet>',
  };
  Object.values(sheets).forEach((rows, i) => {
    const body = rows.map((row, r) =>
      `<row r="${r + 1}">${row.map((value, c) => cell(value, "ABC"[c] + (r + 1))).join("")}</row>`
    );
    parts[`xl/s${i}.xml`] = `<worksheet xmlns="${MAIN}"><sheetData>${
      body.join("")
    }</sheetData></worksheet>`;
  });
  return zipSync(Object.fromEntries(Object.entries(parts).map(([k, v]) => [k, strToU8(v)])));
}
