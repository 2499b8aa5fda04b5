// The pictures on screen as SVG and PNG, stamped with their origin. Their CSV is the server's work.

import { byId, download } from "../../modules/dom.js";
import { settings } from "./charts.js";

const SIZE = { width: 760, height: 440 };
const PNG_SCALE = 3;

/** @type {Map<Element, { isDrawn: boolean, svg(): string, table(): (string | number)[][] }>} Those that are not Plotly's, by box. */
export const ownPictures = new Map();

/** @type {(box: Element) => any} */
const plotIn = (box) => box.querySelector(".js-plotly-plot");

export const pictures = () =>
  [...document.querySelectorAll("[data-title]")].filter((box) => box.clientWidth && (ownPictures.get(box)?.isDrawn ?? plotIn(box)?.data?.length));

/** @param {Element} button One of the Export dialog's, which name a picture and a file. */
export async function exportPicture(button) {
  const box = pictures().find((each) => each.getAttribute("data-title") === button.getAttribute("data-picture"));
  const [file_name, origin] = [String(button.getAttribute("data-file")), String(byId("export-charts").dataset.origin)];
  if (!box) return;
  if (file_name.endsWith(".csv")) return window.dash_clientside.set_props("export-numbers", { data: { file_name, asked: Date.now(), ...numbersIn(box) } });
  const svg = ownPictures.get(box)?.svg() ?? (await svgOf(plotIn(box)));
  download(file_name, file_name.endsWith(".svg") ? stampedSvg(svg, origin) : await stampedPng(svg, origin));
}

/** @type {(box: Element) => Omit<Messages.Numbers, "file_name">} */
function numbersIn(box) {
  const table = ownPictures.get(box)?.table() ?? plotIn(box).layout.meta?.table;
  if (table) return { table };
  const { data, layout } = plotIn(box);
  const series = data.map((/** @type {any} */ { name, x = [], y = [], yaxis = "y", error_y }) => {
    const panel = layout.annotations?.find((/** @type {any} */ { yref }) => yref === `${yaxis} domain`)?.text;
    return { panel, name, x: Array.from(x), y: Array.from(y), error: error_y?.array };
  });
  return { series, axes: [layout.xaxis?.title?.text ?? "x", layout.yaxis?.title?.text ?? "y"] };
}

/** @type {(plot: any) => Promise<string>} For print, so in the light theme and at one size. */
function svgOf({ data, layout }) {
  const figure = JSON.parse(JSON.stringify({ data, layout: { ...layout, template: settings.templates.light } }));
  return window.Plotly.toImage(figure, { format: "svg", imageDataOnly: true, ...SIZE });
}

/** @type {(svg: string, origin: string) => string} */
function stampedSvg(svg, origin) {
  const drawing = new DOMParser().parseFromString(svg, "image/svg+xml");
  drawing.documentElement.prepend(Object.assign(drawing.createElementNS("http://www.w3.org/2000/svg", "metadata"), { textContent: origin }));
  return new XMLSerializer().serializeToString(drawing);
}

/** @type {(svg: string, origin: string) => Promise<Blob>} */
async function stampedPng(svg, origin) {
  const image = Object.assign(new Image(), { src: `data:image/svg+xml,${encodeURIComponent(svg)}` });
  await image.decode();
  const canvas = Object.assign(document.createElement("canvas"), { width: PNG_SCALE * image.width, height: PNG_SCALE * image.height });
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  const png = await new Promise((resolve) => canvas.toBlob(resolve));
  const chunk = new TextEncoder().encode(`iTXtComment\0\0\0\0\0${origin}`);
  let crc = ~0;
  for (const byte of chunk) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (0xedb88320 & -(crc & 1));
  }
  const word = (/** @type {number} */ value) => Uint8Array.of(value >>> 24, value >>> 16, value >>> 8, value);
  // The signature and the header chunk take 33 bytes, and a text chunk may follow them.
  return new Blob([png.slice(0, 33), word(chunk.length - 4), chunk, word(~crc), png.slice(33)]);
}
