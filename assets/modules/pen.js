// The newest stretch of each line, drawn on a canvas over a chart until Plotly catches up.

import { element } from "./dom.js";

export class Pen {
  constructor(chart) {
    this.plot = chart.plot;
    this.canvas = Object.assign(element("canvas"), { className: "pen" });
    chart.box.append(this.canvas);
  }

  /** Continues each trace through `points`, and rules a line at each of the `times`. */
  draw(points, valueOf, times) {
    // Plotly has no public way to tell where a value falls, or which colour it chose.
    const { _fullData: traces, _fullLayout: layout } = this.plot;
    if (!traces) return;
    const context = this.#cleared(layout);
    const place = (axis, value) => axis._offset + axis.l2p(value);
    for (const { visible, yaxis, line, opacity, meta } of traces) {
      if (visible !== true || !meta) continue;
      Object.assign(context, { strokeStyle: line.color, lineWidth: line.width, globalAlpha: opacity });
      context.beginPath();
      for (const point of points) {
        const value = valueOf(point, meta);
        if (value !== null) context.lineTo(place(layout.xaxis, point.t), place(layout[yaxis.replace("y", "yaxis")], value));
      }
      context.stroke();
    }
    Object.assign(context, { fillStyle: layout.font.color, globalAlpha: 0.6 });
    for (const t of times) context.fillRect(place(layout.xaxis, t), layout._size.t, 1, layout._size.h);
  }

  #cleared({ width, height }) {
    const context = this.canvas.getContext("2d");
    const size = { width: Math.round(width * devicePixelRatio), height: Math.round(height * devicePixelRatio) };
    if (size.width !== this.canvas.width || size.height !== this.canvas.height) Object.assign(this.canvas, size);
    context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    context.clearRect(0, 0, width, height);
    context.lineJoin = "round";
    return context;
  }
}
