/** A table of text, ready to be shown in any of the forms below. */
export interface Table {
  /** Shown above it. */
  title: string;
  /** The column headings. */
  header: string[];
  /** The cells, formatted. */
  rows: (string | number)[][];
  /** Shown below it. */
  notes?: string[];
}

/** In HTML, a cell of up to this many characters is never broken across lines. */
const SHORT_CELL = 22;

export function escapeHtml(text: string | number): string {
  return String(text).replace(/[&<>"']/g, (letter) => `&#${letter.charCodeAt(0)};`);
}

/** Control characters in a user's text could drive the terminal. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n]/gu, " ");
}

function numericColumns({ header, rows }: Table): boolean[] {
  return header.map((_, j) =>
    rows.every((row) => /^([-+<]? ?\d[^a-z]*|not defined|–|)$/i.test(`${row[j]}`))
  );
}

function padded(table: Table): string[][] {
  const lines = [table.header, ...table.rows].map((row) => row.map(String));
  const numeric = numericColumns(table);
  const widths = table.header.map((_, j) => Math.max(3, ...lines.map((row) => row[j].length)));
  return lines.map((row) =>
    row.map((cell, j) => numeric[j] ? cell.padStart(widths[j]) : cell.padEnd(widths[j]))
  );
}

export function toText(table: Table): string {
  const lines = padded(table).map((row) => `  ${row.join("  ").trimEnd()}`);
  return [table.title, ...lines, ...(table.notes ?? []).map((note) => `  ${note}`)].join("\n");
}

export function toMarkdown(table: Table, heading = "#"): string {
  const escape = (row: (string | number)[]): string[] =>
    row.map((cell) => `${cell}`.replaceAll("|", "\\|"));
  const [header, ...rows] = padded({
    ...table,
    header: escape(table.header),
    rows: table.rows.map(escape),
  });
  const numeric = numericColumns(table);
  const rule = header.map(({ length }, j) => "-".repeat(length - 1) + (numeric[j] ? ":" : "-"));
  const grid = [header, rule, ...rows].map((row) => `| ${row.join(" | ")} |`).join("\n");
  return [`${heading} ${table.title}`, grid, ...table.notes ?? []].join("\n\n") + "\n";
}

export function toHtml(table: Table): string {
  const numeric = numericColumns(table);
  const line = (tag: string, row: (string | number)[]): string => {
    const cells = row.map((cell, j) => {
      const unbroken = tag === "td" && `${cell}`.length <= SHORT_CELL ? ";white-space:nowrap" : "";
      const style = `text-align:${numeric[j] ? "right" : "left"}${unbroken}`;
      return `<${tag} style="${style}">${escapeHtml(cell)}</${tag}>`;
    });
    return `<tr>${cells.join("")}</tr>`;
  };
  const body = table.rows.map((row) => line("td", row)).join("\n");
  const notes = (table.notes ?? []).map((note) => `<p><small>${escapeHtml(note)}</small></p>`);
  return `<div class="table"><p><b>${escapeHtml(table.title)}</b></p>
<table style="table-layout:auto;margin-left:0"><thead>${line("th", table.header)}</thead><tbody>
${body}</tbody></table>${notes.join("")}</div>`;
}
