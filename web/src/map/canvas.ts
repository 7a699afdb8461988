// Keeps a canvas painted, at the size and the pixel density at which it shows.

import type { ReadonlySignal } from "@preact/signals";

/**
 * Calls paint when a source or the canvas's size has changed, or when again is called, and at no other time. Paint
 * returns false if it has left some of the work for another call.
 */
export function keepPainted(
  canvas: HTMLCanvasElement,
  sources: ReadonlySignal<unknown>[],
  paint: () => boolean,
) {
  let [frame, ended] = [0, false];
  function draw() {
    const width = Math.round(canvas.clientWidth * devicePixelRatio);
    const height = Math.round(canvas.clientHeight * devicePixelRatio);
    if (width === 0 || height === 0) return;
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    if (!paint()) again();
  }
  function again() {
    cancelAnimationFrame(frame);
    if (!ended) frame = requestAnimationFrame(draw);
  }
  const resizes = new ResizeObserver(again);
  resizes.observe(canvas);
  const subscriptions = sources.map((source) => source.subscribe(again));
  function end() {
    ended = true;
    for (const unsubscribe of subscriptions) unsubscribe();
    resizes.disconnect();
    cancelAnimationFrame(frame);
  }
  return { again, end };
}
