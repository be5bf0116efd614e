import { calibrate, htmlReport } from "../../lib/mod.ts";
import { parseCsvRecords } from "../../lib/sources/csv.ts";
import { amount } from "../../lib/views/analysis/amounts.ts";
import { dailyCsv } from "../../lib/views/analysis/data.ts";
import { reportPage } from "../../lib/views/analysis/report.ts";
import { escapeLatex } from "../../lib/views/tables/latex.ts";
import { assert, csv, fileOf, priceRows } from "../helpers.ts";

const rows = priceRows(720);
const named = (name) =>
  calibrate({ date: rows.map(([date]) => date), [name]: rows.map(([, price]) => price) }, {
    base: "hs",
  });

Deno.test("the report leads with the verdict, and keeps a name as text", async () => {
  const page = await htmlReport(await named("<script>R&D</script>"));
  assert.doesNotMatch(page, /<script|NaN|undefined|(src|href)=/);
  assert.match(
    page,
    /<svg[^]*Evidence: &#60;script&#62;R&#38;D[^]*Tests[^]*Diagnostics[^]*How the input/,
  );
});

Deno.test("a name that a spreadsheet would run is text in the CSV, and numbers stay numbers", async () => {
  const records = parseCsvRecords(dailyCsv(await named('=SUM(1,"2")')));
  assert.equal(records[0].series, `'=SUM(1,"2")`);
  assert.deepEqual(
    Object.keys(records[0]).slice(0, 6),
    "series,date,loss,base,var,exceeded".split(","),
  );
  for (const { loss, var: bound, exceeded } of records) {
    assert.ok(Number.isFinite(+loss) && +exceeded === Number(+loss > +bound));
  }
});

Deno.test("LaTeX's special characters are escaped", () => {
  assert.equal(escapeLatex("P&L_5% \\input{x}"), "P\\&L\\_5\\% \\textbackslash{}input\\{x\\}");
});

Deno.test("a small value never prints as 0.00%", () => {
  assert.deepEqual([0.0123, 0.0000123, 0].map((value) => amount(value, false)), [
    "1.23%",
    "0.0012%",
    "0.00%",
  ]);
});

Deno.test("the CSV has the VaR of the ES's own level, which the ES is never below", async () => {
  for (const { es, var_975: bound } of parseCsvRecords(dailyCsv(await named("A")))) {
    assert.ok(+es >= +bound && +bound > 0);
  }
});

Deno.test("a report names a series by its file, not by the word Close", async () => {
  const analysis = await calibrate(fileOf(csv("Date,Close", rows), "spy.csv"), { base: "hs" });
  assert.match(await reportPage(analysis, () => ""), /<h2>Evidence: spy<\/h2>/);
});
