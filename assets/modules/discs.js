// Thousands of discs that stay in place and change colour. Without a GPU, writing their pixels is
// far quicker than filling their outlines.

export class Discs {
  /** For each disc, the places in the image of the pixels that it colours. */
  #pixels;

  /** `discs` have an x, a y and a radius, in CSS pixels. */
  constructor(context, discs) {
    const { width, height } = context.canvas;
    this.context = context;
    this.image = context.createImageData(width, height);
    const { data } = this.image;
    this.#pixels = discs.map((disc) => {
      const [x, y, radius] = [disc.x, disc.y, disc.radius].map((length) => length * devicePixelRatio);
      const places = [];
      for (let row = Math.max(0, Math.floor(y - radius)); row < Math.min(height, y + radius); row++) {
        for (let column = Math.max(0, Math.floor(x - radius)); column < Math.min(width, x + radius); column++) {
          const cover = 255 * Math.min(1, radius + 0.5 - Math.hypot(column + 0.5 - x, row + 0.5 - y));
          const place = 4 * (row * width + column);
          // A soft edge must not tint a disc that lies under it.
          if (cover >= Math.min(128, data[place + 3] + 1)) places.push(place);
          data[place + 3] = Math.max(data[place + 3], cover);
        }
      }
      return Uint32Array.from(places);
    });
  }

  /** `colourOf(index)` gives red, green and blue. This replaces all that is on the canvas. */
  paint(colourOf) {
    const { data } = this.image;
    this.#pixels.forEach((places, index) => {
      const [red, green, blue] = colourOf(index);
      for (let n = 0; n < places.length; n++) {
        data[places[n]] = red;
        data[places[n] + 1] = green;
        data[places[n] + 2] = blue;
      }
    });
    this.context.putImageData(this.image, 0, 0);
  }
}
