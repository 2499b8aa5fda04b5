// The pictures on screen as SVG and PNG, stamped with their origin. Their CSV and their layout for print are the server's work.

import { byId, download } from "../../modules/dom.js";

/** @type {Map<Element, { isDrawn: boolean, svg(): string, table(): (string | number)[][] }>} Those that are not Plotly's, by box. */
export const ownPictures = new Map();

/** @type {(box: Element) => any} */
const plotIn = (box) => box.querySelector(".js-plotly-plot");

export const pictures = () =>
  [...document.querySelectorAll("[data-title]")].filter((box) => box.clientWidth && (ownPictures.get(box)?.isDrawn ?? plotIn(box)?.data?.length));

/** @type {(title: string) => Element | undefined} */
const boxOf = (title) => pictures().find((each) => each.getAttribute("data-title") === title);

/** @param {Element} button One of the Export dialog's, which name a picture and a file. */
export function exportPicture(button) {
  const [title, file_name] = ["data-picture", "data-file"].map((name) => String(button.getAttribute(name)));
  const [box, asked, { set_props }] = [boxOf(title), Date.now(), window.dash_clientside];
  if (!box) return;
  if (file_name.endsWith(".csv")) return set_props("export-numbers", { data: { file_name, asked, ...numbersIn(box) } });
  const plot = ownPictures.has(box) ? null : plotIn(box);
  // A typed array would be sent as an object.
  const listed = (/** @type {string} */ key, /** @type {any} */ value) => (ArrayBuffer.isView(value) ? Array.from(/** @type {any} */ (value)) : value);
  const figure = plot && JSON.parse(JSON.stringify({ data: plot.data, layout: { ...plot.layout, meta: null } }, listed));
  set_props("export-picture", { data: { title, file_name, asked, figure } });
}

/** @param {Messages.Print} print */
export async function saveImage({ picture: { title, file_name, figure }, width, height, png_scale }) {
  const [box, origin] = [boxOf(title), String(byId("export-charts").dataset.origin)];
  const own = box && ownPictures.get(box);
  const size = /** @type {Figure | null} */ (figure)?.layout;
  const svg = size ? await window.Plotly.toImage(figure, { format: "svg", imageDataOnly: true, width, height: size.height }) : own && fitted(own.svg(), width, height);
  if (svg) download(file_name, file_name.endsWith(".svg") ? stampedSvg(svg, origin) : await stampedPng(svg, origin, png_scale));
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
  return { series, axes: layout.meta?.axes ?? [layout.xaxis?.title?.text ?? "x", layout.yaxis?.title?.text ?? "y"] };
}

/** @type {(svg: string, width: number, height: number) => string} A drawing from the screen, in the middle of a white page. */
function fitted(svg, width, height) {
  const drawing = new DOMParser().parseFromString(svg, "image/svg+xml").documentElement;
  const view = drawing.getAttribute("viewBox") ?? `0 0 ${drawing.getAttribute("width")} ${drawing.getAttribute("height")}`;
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}"><rect width="100%" height="100%" fill="#fff"/><svg viewBox="${view}">${drawing.innerHTML}</svg></svg>`;
}

/** @type {(svg: string, origin: string) => string} */
function stampedSvg(svg, origin) {
  const drawing = new DOMParser().parseFromString(svg, "image/svg+xml");
  drawing.documentElement.prepend(Object.assign(drawing.createElementNS("http://www.w3.org/2000/svg", "metadata"), { textContent: origin }));
  return new XMLSerializer().serializeToString(drawing);
}

/** @type {(svg: string, origin: string, scale: number) => Promise<Blob>} */
async function stampedPng(svg, origin, scale) {
  const image = Object.assign(new Image(), { src: `data:image/svg+xml,${encodeURIComponent(svg)}` });
  await image.decode();
  const canvas = Object.assign(document.createElement("canvas"), { width: scale * image.width, height: scale * image.height });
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
