// The choice of layer, and what its colours and textures mean.

import { useSignal } from "@preact/signals";
import { useEffect, useRef } from "preact/hooks";
import { isCramped } from "../model/screenSize";
import { type Kind, type LayerName, selected } from "./layers";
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
  return (
    <canvas
      ref={canvas}
      class={colour === undefined ? "swatch unknown" : "swatch"}
      width={side}
      height={side}
    />
  );
}

function Choice() {
  const { layers, layerName } = useView();
  const names = Object.keys(layers);
  const select = (name: string) => {
    selected.value = name as LayerName;
  };
  return isCramped.value ? (
    <select
      aria-label="Layer"
      value={layerName.value}
      onChange={(event) => select(event.currentTarget.value)}
    >
      {names.map((name) => (
        <option key={name}>{name}</option>
      ))}
    </select>
  ) : (
    <div class="switch">
      {names.map((name) => (
        <button key={name} type="button" aria-pressed={layerName.value === name} onClick={() => select(name)}>
          {name}
        </button>
      ))}
    </div>
  );
}

export function Legend() {
  const { layer, scene } = useView();
  const { ramp, ticks, caption, kinds } = layer.value;
  // A small screen keeps its room for the map, until the key is asked for.
  const asked = useSignal(false);
  const toggle = () => {
    asked.value = !asked.value;
  };
  return (
    <section class="legend card" aria-label="Map layer">
      <Choice />
      <div class="scale">
        {(!isCramped.value || !ramp) && <p class="caption">{caption}</p>}
        {ramp && <div class="ramp" style={{ backgroundImage: gradient(ramp) }} />}
        <div class="ticks">
          {ticks?.map((tick) => (
            <span key={tick}>{tick}</span>
          ))}
        </div>
      </div>
      {isCramped.value && (
        <button type="button" class="button" aria-pressed={asked.value} onClick={toggle}>
          Key
        </button>
      )}
      {(!isCramped.value || asked.value) && (
        <ul class="kinds">
          {kinds.map((kind) => (
            <li key={kind.label}>
              <Swatch kind={kind} />
              {kind.label}
            </li>
          ))}
          {scene.remembered?.value && (
            <>
              <li>
                <i class="swatch remembered" />
                {scene.remembered.value}
              </li>
              <li>
                <i class="swatch remembered blocked" />
                Was blocked
              </li>
            </>
          )}
          {!!scene.robot.value?.turning_radius && (
            <li>
              <i class="swatch reversing" />
              Reversing
            </li>
          )}
          {!!scene.footprint?.value.length && (
            <li>
              <i class="swatch in-view" />
              Camera's view
            </li>
          )}
        </ul>
      )}
    </section>
  );
}
