// The map's surface: the terrain on a canvas, under an element that takes the operator's gestures.

import { useEffect, useMemo, useRef } from "preact/hooks";
import type { Position } from "../link/protocol";
import { notice } from "../model/notice";
import { keepPainted } from "./canvas";
import { type Painter, planPainter } from "./draw";
import { gestures } from "./gestures";
import { useView, type View } from "./view";

const centimetres = (metres: number) => Math.round(metres * 100) / 100;

/** Draws when the terrain, the layer, the viewport or the size has changed, and at no other time. */
function keepDrawn(
  { scene: { ground }, layer, viewport }: View,
  canvas: HTMLCanvasElement,
  painter: Painter,
) {
  const painting = keepPainted(
    canvas,
    [ground, layer, viewport],
    () => !ground.value || painter.draw(ground.value.terrain, layer.value, viewport.value),
  );
  return () => {
    painting.end();
    painter.dispose?.();
  };
}

function Canvas({ is3D }: { is3D: boolean }) {
  const view = useView();
  const ref = useRef<HTMLCanvasElement>(null);
  useEffect(() => {
    const canvas = ref.current;
    if (!canvas) return;
    if (!is3D) return keepDrawn(view, canvas, planPainter(canvas));
    const drawing = import("./relief")
      .then(({ meshPainter }) => keepDrawn(view, canvas, meshPainter(canvas)))
      .catch(() => {
        notice.value = "Could not show 3D: it needs WebGL, and the link to load it.";
        view.set3D(false);
      });
    return () => void drawing.then((end) => end?.());
  }, [view, is3D]);
  return <canvas ref={ref} class="terrain" />;
}

export function Ground({ onPick }: { onPick?(place: Position): void }) {
  const view = useView();
  const handlers = useMemo(
    () =>
      gestures(view, (pixel) => {
        const [x, y] = view.unproject(pixel);
        if (onPick) onPick({ x: centimetres(x), y: centimetres(y) });
        else view.pointer.value = pixel;
      }),
    [view, onPick],
  );
  const is3D = view.is3D.value;
  return (
    <div
      class="ground"
      role="application"
      // biome-ignore lint/a11y/noNoninteractiveTabindex: the keys pan and zoom it
      tabIndex={0}
      aria-label="Map. Arrow keys pan, plus and minus zoom, and Enter picks the centre."
      aria-describedby="probe"
      {...handlers}
    >
      {/* A canvas keeps its first kind of context for life. */}
      <Canvas key={is3D} is3D={is3D} />
    </div>
  );
}
