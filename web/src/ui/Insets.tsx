// The camera and depth pictures. A click on one enlarges it.

import { useSignal } from "@preact/signals";
import { useEffect, useRef } from "preact/hooks";
import type { Picture } from "../link/stream";
import { pictures } from "../model/live";
import { capital } from "../model/words";

function Feed({ which }: { which: Picture }) {
  const canvas = useRef<HTMLCanvasElement>(null);
  const waiting = useSignal(true);
  useEffect(
    () =>
      pictures[which].subscribe((image) => {
        const target = canvas.current;
        if (!image || !target) return;
        const { width, height } = image;
        if (target.width !== width || target.height !== height) Object.assign(target, { width, height });
        target.getContext("2d", { alpha: false })?.drawImage(image, 0, 0);
        waiting.value = false;
      }),
    [which, waiting],
  );
  return (
    <>
      <canvas ref={canvas} width={4} height={3} />
      <span class="name">{capital(which)}</span>
      {waiting.value && <span class="waiting">No picture</span>}
    </>
  );
}

export function Insets() {
  const large = useSignal<Picture | null>(null);
  return (
    <div class="insets">
      {(["camera", "depth"] as const).map((which) => (
        <button
          key={which}
          type="button"
          class="inset card"
          title={`Enlarge the ${which} picture`}
          aria-pressed={large.value === which}
          onClick={() => {
            large.value = large.value === which ? null : which;
          }}
        >
          <Feed which={which} />
        </button>
      ))}
    </div>
  );
}
