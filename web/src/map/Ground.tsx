// The map's surface: the terrain on a canvas, which takes the operator's gestures.

import { useEffect, useMemo, useRef } from "preact/hooks";
import type { Place } from "../link/protocol";
import { drawTerrain } from "./draw";
import { gestures } from "./gestures";
import { useView, type View } from "./view";

const centimetres = (metres: number) => Math.round(metres * 100) / 100;

/** Draws when the terrain, the layer, the viewport or the size has changed, and at no other time. */
function keepDrawn({ scene: { ground }, layer, viewport }: View, canvas: HTMLCanvasElement): () => void {
  const pen = canvas.getContext("2d");
  let frame = 0;
  function draw() {
    const width = Math.round(canvas.clientWidth * devicePixelRatio);
    const height = Math.round(canvas.clientHeight * devicePixelRatio);
    if (width === 0 || height === 0) return;
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    if (pen && ground.value) drawTerrain(pen, ground.value.terrain, layer.value, viewport.value);
  }
  function drawSoon() {
    cancelAnimationFrame(frame);
    frame = requestAnimationFrame(draw);
  }
  const resizes = new ResizeObserver(drawSoon);
  resizes.observe(canvas);
  const subscriptions = [ground, layer, viewport].map((source) => source.subscribe(drawSoon));
  return () => {
    for (const end of subscriptions) end();
    resizes.disconnect();
    cancelAnimationFrame(frame);
  };
}

export function Ground({ onPick }: { onPick?(place: Place): void }) {
  const view = useView();
  const handlers = useMemo(
    () =>
      gestures(view, (pixel) => {
        const [x, y] = view.unproject(pixel);
        onPick?.({ x: centimetres(x), y: centimetres(y) });
      }),
    [view, onPick],
  );
  const canvas = useRef<HTMLCanvasElement>(null);
  useEffect(() => (canvas.current ? keepDrawn(view, canvas.current) : undefined), [view]);
  return (
    <canvas
      ref={canvas}
      class="ground"
      tabIndex={0}
      aria-label="Map. Arrow keys pan, plus and minus zoom, and Enter picks the centre."
      {...handlers}
    />
  );
}
