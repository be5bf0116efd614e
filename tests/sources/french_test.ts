import { FRENCH_FILES, parseFrench } from "../../lib/sources/french.ts";
import { loadFrench, withCrspIndex } from "../../lib/study/data/french_data.ts";
import { assert, assertAllNear, assertRefused, csv, scratch } from "../helpers.ts";
import { ARCHIVES, frenchText, PAPER_DAYS, zipped } from "./french_files.ts";

const [FACTORS, INDUSTRIES] = FRENCH_FILES;
const parse = (text) =>
  parseFrench(typeof text === "string" ? new TextEncoder().encode(text) : text, {
    name: "factors",
    file: FACTORS,
  });
const SMALL = `From the 202605 CRSP database.

,Mkt-RF,SMB,HML,RF
20200102,  1.00, 0.1, 0.2, 0.01
20200103,-99.99, 0.1, 0.2, 0.01
20200106, -2.50, 0.1, 0.2, 0.02

Annual factors
,Mkt-RF,SMB,HML,RF
20200107, 9, 9, 9, 9
`;

function folderOfArchives() {
  const folder = scratch();
  for (const [name, bytes] of ARCHIVES) folder.write(name, bytes);
  return folder;
}

Deno.test("the market is Mkt-RF + RF from the first block, zipped or not", () => {
  const plain = parse(SMALL);
  const [{ dates, losses }] = plain.series;
  assert.deepEqual(dates, ["2020-01-02", "2020-01-06"]);
  assertAllNear(losses, [-0.0101, 0.0248], 1e-15);
  assert.equal(plain.source.vintage, "CRSP 202605");
  assert.deepEqual(parse(zipped("F-F_Daily.CSV", SMALL)), plain);
});

Deno.test("a French file that is not what it should be is named", async () => {
  await assertRefused(() => parse("<!DOCTYPE html><p>404"), /HTML page/);
  await assertRefused(() => parse(zipped("a.csv", SMALL).slice(0, 90)), /cut-off/);
  await assertRefused(() => parse(SMALL.replace("20200106", "20200102")), /date on line 6/);
  await assertRefused(() => parse(SMALL.replace("-2.50", "x")), /no number for Mkt-RF on line 6/);
});

Deno.test("a named folder that lacks a file, a day or its end says which", async () => {
  using folder = folderOfArchives();
  assert.equal(loadFrench(folder.folder).portfolios.length, 16);
  const refused = (pattern) => assertRefused(() => loadFrench(folder.folder), pattern);
  Deno.removeSync(folder.path(`${INDUSTRIES.stem}_CSV.zip`));
  await refused(/lacks 10_Industry/);
  const write = (dates) =>
    folder.write("10_industry_portfolios_DAILY.csv", frenchText(INDUSTRIES, dates));
  write(PAPER_DAYS.filter((date) => date <= "2024-06-28"));
  await refused(/10_industry.* ends early, on 2024-06-28/);
  write(PAPER_DAYS.filter((date) => date !== "2008-10-15"));
  await refused(/10_industry.* no return for 2008-10-15/);
});

Deno.test("a CRSP export takes the stand-in's place, if it has every day", async () => {
  using folder = folderOfArchives();
  const data = loadFrench(folder.folder);
  const rows = PAPER_DAYS.map((date, day) => [date.replaceAll("-", ""), (day % 7 - 3) / 100, 0]);
  const path = (kept) => folder.write("crsp.csv", csv("DATE,vwretd,vwretx", kept));
  const { index, provenance } = await withCrspIndex(data, path(rows));
  assert.deepEqual([provenance.kind, index.losses[0], index.dates], ["crsp", 0.03, PAPER_DAYS]);
  await assertRefused(() => withCrspIndex(data, path(rows.slice(100))), /starts late/);
});
