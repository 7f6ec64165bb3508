import { createRequire } from "node:module";
import { buffer } from "node:stream/consumers";
// Deno fetches, and can then resolve, only the packages that some module imports.
import fonts from "dejavu-fonts-ttf/package.json" with { type: "json" };
// @ts-types="@types/pdfkit"
import PDFDocument from "pdfkit";
// @ts-types="@types/svg-to-pdfkit"
import drawSvg from "svg-to-pdfkit";

const POINTS_PER_PIXEL = 0.75;

/** An SVG figure as a one-page vector PDF of the same size, with its fonts embedded. */
export async function svgToPdf(svg: string, title: string): Promise<Uint8Array> {
  const [width, height] = /viewBox="0 0 ([\d.]+) ([\d.]+)"/.exec(svg)!.slice(1)
    .map((pixels) => Number(pixels) * POINTS_PER_PIXEL);
  const font = (face: string) =>
    createRequire(import.meta.url).resolve(`${fonts.name}/ttf/DejaVuSansCondensed${face}.ttf`);
  const [upright, italic] = [font(""), font("-Oblique")];
  const pdf = new PDFDocument({ size: [width, height], font: upright, info: { Title: title } });
  drawSvg(pdf, svg, 0, 0, {
    fontCallback: (_family, _bold, slanted) => slanted ? italic : upright,
  });
  pdf.end();
  return new Uint8Array(await buffer(pdf));
}
