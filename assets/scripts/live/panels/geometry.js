// Where the speakers and the outlines of their communities lie in a picture of some size, in pixels.

/** @typedef {{ x: number, y: number, radius: number }} Point */
/** @typedef {{ x: number, y: number, rx: number, ry: number }} Outline An ellipse. */

// A layout is drawn out to fill its picture, but only so far that a ring is still a ring.
const MOST_STRETCH = 2;
// From a speaker's rim to her community's outline.
const PADDING = 3;

/** @type {(positions: Float32Array, degrees: Uint16Array, communities: Messages.Community[], width: number, height: number) => { points: Point[], outlines: Outline[] }} */
export function fit(positions, degrees, communities, width, height) {
  const size = degrees.length;
  // A layout's longer side goes along the picture's.
  const [xs, ys] = (width >= height ? [0, 1] : [1, 0]).map((axis) => positions.filter((_, i) => i % 2 === axis));
  const short = Math.min(width, height);
  const side = Math.sqrt(short * Math.min(Math.max(width, height), MOST_STRETCH * short));
  const typical = Math.min(Math.max(12, short / 22), Math.max(1.4, ((communities.length ? 0.15 : 0.18) * side) / Math.sqrt(size)));
  const meanDegree = degrees.reduce((sum, degree) => sum + degree, 0) / size;
  const radii = Array.from(degrees, (degree) => Math.min(Math.max(18, short / 15), typical * (degree / meanDegree) ** 0.3));

  const circles = communities.map(({ members }) => {
    const [x, y] = [xs, ys].map((all) => members.reduce((sum, i) => sum + all[i], 0) / members.length);
    const radius = Math.max(...members.map((i) => Math.hypot(xs[i] - x, ys[i] - y)));
    return { x, y, radius, padding: PADDING + Math.max(...members.map((i) => radii[i])) };
  });
  const margin = Math.max(1.5 * typical + 4, ...circles.map(({ padding }) => padding + 2));
  /** @type {(all: Float32Array, axis: "x" | "y", room: number) => number} */
  const scaleToFill = (all, axis, room) =>
    Math.max(1, room / 2 - margin) / Math.max(1e-6, ...all, ...circles.map((circle) => Math.abs(circle[axis]) + circle.radius));
  const filling = [scaleToFill(xs, "x", width), scaleToFill(ys, "y", height)];
  const [scaleX, scaleY] = filling.map((scale) => Math.min(scale, MOST_STRETCH * Math.min(...filling)));
  /** @type {(x: number, y: number) => { x: number, y: number }} */
  const at = (x, y) => ({ x: width / 2 + scaleX * x, y: height / 2 + scaleY * y });
  return {
    points: radii.map((radius, i) => ({ ...at(xs[i], ys[i]), radius })),
    outlines: circles.map(({ x, y, radius, padding }) => ({ ...at(x, y), rx: scaleX * radius + padding, ry: scaleY * radius + padding })),
  };
}
