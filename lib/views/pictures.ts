// SVG → PNG and PDF. A report needs only SVG, so it does not fetch these packages.
import { Buffer } from "node:buffer";
import { FONT_FILES, sizeOf } from "./render.ts";

const [REGULAR, BOLD] = FONT_FILES;

/** In Deno 2.8 no timer fires once a picture has been drawn in the background, so a notebook stalls. */
const LOSES_TIMERS = globalThis.Deno?.version.deno.startsWith("2.8.");

export async function toPng(svg: string, zoom: number): Promise<Uint8Array> {
  const { renderAsync, Resvg } = await import("npm:@resvg/resvg-js@2.6.2");
  const options = {
    fitTo: { mode: "zoom" as const, value: zoom },
    font: { loadSystemFonts: false, fontFiles: [REGULAR, BOLD], defaultFontFamily: "DejaVu Sans" },
  };
  const image = LOSES_TIMERS ? new Resvg(svg, options).render() : await renderAsync(svg, options);
  return image.asPng();
}

export async function toPdf(svg: string): Promise<Uint8Array> {
  const { default: Document } = await import("npm:pdfkit@0.21.0");
  const { default: drawSvg } = await import("npm:svg-to-pdfkit@0.1.8");
  const [width, height] = sizeOf(svg);
  // A fixed date keeps the bytes the same from run to run.
  const info = { CreationDate: new Date(0) };
  const document = new Document({ size: [width, height], margin: 0, font: REGULAR, info });
  // Told that a unit is a point, the library would still convert a size that is given in points.
  drawSvg(document, svg.replace(/^<svg[^>]*/, (tag) => tag.replaceAll('pt"', '"')), 0, 0, {
    assumePt: true,
    fontCallback: (_family: string, bold: boolean): string => bold ? BOLD : REGULAR,
  });
  document.end();
  return Buffer.concat(await Array.fromAsync<Uint8Array>(document));
}
