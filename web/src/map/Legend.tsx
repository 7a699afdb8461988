// The choice of layer, and what its colours and textures mean.

import { useEffect, useRef } from "preact/hooks";
import { type Kind, layers, selected } from "./layers";
import { css, gradient } from "./palette";
import { pattern } from "./textures";
import { useView } from "./view";

const SWATCH_PX = 16;

function Swatch({ kind: { colour, texture } }: { kind: Kind }) {
  const canvas = useRef<HTMLCanvasElement>(null);
  const side = Math.round(SWATCH_PX * devicePixelRatio);
  const name = texture?.name;
  useEffect(() => {
    const pen = canvas.current?.getContext("2d");
    if (!pen || colour === undefined) return;
    for (const fill of [css(colour), name ? pattern(pen, name) : "transparent"]) {
      pen.fillStyle = fill;
      pen.fillRect(0, 0, side, side);
    }
  }, [colour, name, side]);
  return <canvas ref={canvas} class="swatch" width={side} height={side} />;
}

export function Legend() {
  const { ramp, ticks, caption, kinds } = useView().layer.value;
  return (
    <section class="legend card" aria-label="Map layer">
      <div class="switch">
        {layers.map((choice) => (
          <button
            key={choice.name}
            type="button"
            aria-pressed={selected.value === choice.name}
            onClick={() => {
              selected.value = choice.name;
            }}
          >
            <i style={{ backgroundImage: gradient(choice.ramp) }} />
            {choice.name}
          </button>
        ))}
      </div>
      <div class="scale">
        <div class="ramp" style={{ backgroundImage: gradient(ramp) }} />
        <div class="ticks">
          {ticks.map((tick) => (
            <span key={tick}>{tick}</span>
          ))}
        </div>
      </div>
      <ul class="kinds">
        {kinds.map((kind) => (
          <li key={kind.label}>
            <Swatch kind={kind} />
            {kind.label}
          </li>
        ))}
      </ul>
      <p class="caption">{caption}</p>
    </section>
  );
}
