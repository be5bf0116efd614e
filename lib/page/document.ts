// The page's HTML. Its script fills in the menus and the results.

import { escapeHtml } from "../views/table.ts";
import { STYLE } from "./style.ts";

export interface DocumentParts {
  script: string;
  /** The script's SHA-256 in base64. The page may run no other. */
  scriptDigest: string;
  /** The packed contents. */
  contents: string;
  /** Whose daily data it holds, in words. */
  holds: string;
}

const METHOD_TAB = `<section id="method-tab" role="tabpanel" aria-labelledby="to-method">
<form id="controls" aria-label="Model and settings">
<div id="menus" class="fields"></div>
<div id="sliders"></div>
<div class="buttons">
<button type="button" id="pin">Pin this setting</button>
<button type="button" id="copy">Copy as assumptions</button>
</div>
<pre id="cell" tabindex="0" hidden></pre>
</form>
<div id="method-results">
<div class="status"><span id="method-status" role="status"></span>
<progress id="fitting" aria-label="Fitting the base" hidden></progress></div>
<h2 id="bounds-title"></h2>
<p class="key">Grey bars are daily losses, the dark line is the base's VaR, and the coloured line the
calibrated VaR. Crosses mark the losses above it. Shaded days are saturated: the bound is the largest
past error. Drag along the strip to zoom.</p>
<div id="bounds"></div><div id="strip"></div>
<h2>How it fared</h2>
<div id="scores"></div><div id="quintiles"></div>
<h2>One day's weights</h2>
<label class="slider" for="day">Pick a day here, or click the chart above <output id="day-value"></output></label>
<input type="range" id="day" min="0">
<p id="readout"></p>
<div id="weights" class="pair"><div id="over-time"></div><div id="over-regimes"></div></div>
</div>
</section>`;

const FILE_TAB = `<section id="file-tab" role="tabpanel" aria-labelledby="to-file" hidden>
<div id="drop">
<p><b>Drop a file of prices, returns or P&amp;L here.</b> CSV, Excel, JSON, Parquet, Arrow or zip, with a
year of days or more. If it has a VaR column, that VaR is backtested. For one book, drop a file of positions
with it: names, and amounts or shares.</p>
<label for="file">Or choose one</label> <input type="file" id="file" multiple>
<label for="paste">Or paste columns from a spreadsheet</label>
<textarea id="paste" rows="2" spellcheck="false"></textarea>
</div>
<div id="doubts" class="fields"></div>
<div class="status"><span id="file-status" role="status"></span></div>
<div id="file-results"></div>
</section>`;

export function pageDocument({ script, scriptDigest, contents, holds }: DocumentParts): string {
  const policy = [
    "default-src 'none'",
    "connect-src 'none'",
    "form-action 'none'",
    "base-uri 'none'",
    // Vega compiles its expressions, and the booster is WebAssembly.
    `script-src 'sha256-${scriptDigest}' 'unsafe-eval'`,
    "worker-src blob:",
    "style-src 'unsafe-inline'",
    "img-src data:",
  ];
  return `<!doctype html>
<html lang="en"><head><meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy.join("; ")}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>Explore conformal VaR</title><style>${STYLE}</style></head><body>
<header><h1>Explore conformal VaR</h1>
<p>A 99% value-at-risk (VaR) should be exceeded on one day in a hundred; move a slider, and see how
weighing a model's past errors corrects it.</p>
<div role="tablist">
<button id="to-method" role="tab" aria-controls="method-tab" aria-selected="true">Explore the method</button>
<button id="to-file" role="tab" aria-controls="file-tab" aria-selected="false">Your own file</button>
</div></header>
<main><noscript>This page needs JavaScript.</noscript>${METHOD_TAB}${FILE_TAB}</main>
<footer><b>This page holds daily data:</b> ${
    escapeHtml(holds)
  }. Pass it on only if you may pass on that.
It makes no connection, and a file that you drop here is neither sent nor saved.
The method is from Marc Schmitt, <i>Taming Tail Risk in Financial Markets</i>.</footer>
<script type="text/plain" id="contents">${contents}</script>
<script>${script}</script>
</body></html>
`;
}
