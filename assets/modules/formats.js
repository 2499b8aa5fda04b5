// A view as CSV, SVG or PNG, each stamped with its `origin`: the scenario and the release.

const PNG_SCALE = 3;

export function asCsv(view, origin) {
  const [header, ...rows] = view.table?.() ?? view.figure.layout.meta?.table ?? tableOf(view.figure);
  // The origin stands once, beside the first row, so that the table stays a plain rectangle.
  const stamped = rows.map((row, n) => [...row, ...Object.values(origin).map((text) => (n ? "" : text))]);
  const lines = [[...header, ...Object.keys(origin)], ...stamped].map((row) => row.map(cell).join(","));
  // The mark makes Excel read the labels as UTF-8.
  return `\ufeff${lines.join("\r\n")}\r\n`;
}

function cell(value) {
  if (typeof value !== "string") return value ?? "";
  const text = /^ *[=+\-@\t\r\n]/.test(value) ? `'${value}` : value;
  return /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** Plotly's labels are escaped markup. */
export const plain = (value) =>
  typeof value === "string" ? new DOMParser().parseFromString(value, "text/html").body.textContent : value;

/** A long table: a row for each point of each trace. */
function tableOf({ data, layout }) {
  const panel = ({ yaxis = "y" }) => layout.annotations?.find(({ yref }) => yref === `${yaxis} domain`)?.text;
  const rows = data.flatMap((trace) => {
    const series = [panel(trace), trace.name].filter(Boolean).map(plain).join(": ");
    const points = Array.from(trace.y ?? [], (y, i) => [series, plain(trace.x[i]), y, trace.error_y?.array[i]]);
    return points.filter(([, x]) => x !== null);
  });
  const title = (axis, name) => plain(axis?.title?.text ?? name);
  const table = [["series", title(layout.xaxis, "x"), title(layout.yaxis, "y"), "error"], ...rows];
  const used = table[0].map((_, c) => rows.some((row) => (row[c] ?? "") !== ""));
  return table.map((row) => row.filter((_, c) => used[c]));
}

export async function asSvg(view, origin) {
  const drawing = new DOMParser().parseFromString(await view.svg(), "image/svg+xml");
  const metadata = drawing.createElementNS("http://www.w3.org/2000/svg", "metadata");
  metadata.textContent = JSON.stringify(origin);
  drawing.documentElement.prepend(metadata);
  return new XMLSerializer().serializeToString(drawing);
}

export async function asPng(view, origin) {
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(await view.svg())}`;
  await image.decode();
  const canvas = Object.assign(document.createElement("canvas"), { width: PNG_SCALE * image.width, height: PNG_SCALE * image.height });
  canvas.getContext("2d").drawImage(image, 0, 0, canvas.width, canvas.height);
  const png = await new Promise((resolve) => canvas.toBlob(resolve));
  // The signature and the header chunk take 33 bytes, and a text chunk may follow them.
  return new Blob([png.slice(0, 33), ...textChunk(JSON.stringify(origin)), png.slice(33)]);
}

function textChunk(text) {
  const body = new TextEncoder().encode(`iTXtComment\0\0\0\0\0${text}`);
  let crc = ~0;
  for (const byte of body) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (0xedb88320 & -(crc & 1));
  }
  const word = (value) => Uint8Array.of(value >>> 24, value >>> 16, value >>> 8, value);
  return [word(body.length - 4), body, word(~crc)];
}
