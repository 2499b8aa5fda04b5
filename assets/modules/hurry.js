// Between a touch of a control and its first effect on screen, all other work stands back.

// Past this, the effect is late anyway.
const MOST_MS = 250;

let hurrying = null;

/** Returns the function that ends the hurry. */
export function hurry() {
  let end;
  const mine = (hurrying = new Promise((resolve) => (end = resolve)));
  mine.then(() => hurrying === mine && (hurrying = null));
  setTimeout(end, MOST_MS);
  return end;
}

/** A promise of the hurry's end, or null if there is none. */
export const calm = () => hurrying;
