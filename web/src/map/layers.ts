// The ways of colouring the terrain. Each layer also describes its own legend.

import { computed, signal } from "@preact/signals";
import { ASSUMED, FULL_DANGER, type Tile, UNASSESSED, UNTRAVERSABLE } from "../link/tiles";
import type { Scene } from "../model/scene";
import type { Terrain } from "../model/terrain";
import { plain, size } from "../model/words";
import { BLOCKED, type Colour, DANGER, ELEVATION, type Ramp, sampler, UNJUDGED } from "./palette";
import type { Texture } from "./textures";
import { roundBelow } from "./viewport";

/** A kind of ground that has a place in the legend. */
export interface Kind {
  label: string;
  colour?: Colour;
  /** Drawn over the cells for which covers is true. */
  texture?: { name: Texture; covers(tile: Tile, i: number): boolean };
}

export interface Layer {
  ramp: Ramp;
  /** Evenly spaced along the ramp. */
  ticks: string[];
  caption: string;
  kinds: Kind[];
  /** Tile bitmaps are kept for as long as this stays the same function. */
  colour(tile: Tile, i: number): Colour | null;
}

const dangerAt = sampler(DANGER);
const elevationAt = sampler(ELEVATION);
const seen = (tile: Tile, i: number) => !Number.isNaN(tile.heights[i]);

const assumed: Kind = {
  label: "Assumed",
  colour: dangerAt(0),
  texture: { name: "rules", covers: (tile, i) => ((tile.flags[i] ?? 0) & ASSUMED) !== 0 },
};
const untraversable: Kind = {
  label: "Untraversable",
  colour: BLOCKED,
  texture: { name: "hatch", covers: (tile, i) => tile.dangers[i] === UNTRAVERSABLE },
};
const unknown: Kind = { label: "Unknown" };

function above(most: number): Kind {
  const covers = (tile: Tile, i: number) => {
    const danger = tile.dangers[i] ?? UNASSESSED;
    return danger > most * FULL_DANGER && danger <= FULL_DANGER;
  };
  return { label: "Above d_max", colour: dangerAt(0.6), texture: { name: "dots", covers } };
}

function dangerColour(tile: Tile, i: number): Colour | null {
  const danger = tile.dangers[i] ?? UNASSESSED;
  if (danger === UNASSESSED) return seen(tile, i) ? UNJUDGED : null;
  return danger === UNTRAVERSABLE ? BLOCKED : dangerAt(danger / FULL_DANGER);
}

const danger = ({ robot, dMax }: Scene) =>
  computed<Layer>(() => {
    const limits = robot.value?.limits;
    return {
      ramp: DANGER,
      ticks: ["0 easy", "0.5", "1 limit"],
      caption: limits
        ? `Limits: slope ${plain(limits.slope_deg, 2)}°, step ${size(limits.step)}, roughness ${size(limits.roughness)}`
        : "",
      kinds: [
        untraversable,
        above(dMax.value),
        assumed,
        { label: "Not assessed", colour: UNJUDGED },
        unknown,
      ],
      colour: dangerColour,
    };
  });

const SAMPLES = 4000;
const LEAST_SPAN = 0.1;

/** Returns round heights between which nearly all the ground lies, so that a few strays do not flatten the rest. */
function heightRange(terrain: Terrain | undefined): [low: number, high: number] {
  const sample: number[] = [];
  // An odd stride visits every column of a tile.
  const stride = Math.floor(((terrain?.size ?? 0) * 1024) / SAMPLES) | 1;
  let i = 0;
  for (const { heights } of terrain?.all() ?? []) {
    for (; i < heights.length; i += stride) sample.push(heights[i] ?? Number.NaN);
    i -= heights.length;
  }
  const sorted = Float32Array.from(sample.filter(Number.isFinite)).sort();
  const low = sorted[Math.floor(sorted.length * 0.01)] ?? 0;
  const high = Math.max(sorted[Math.floor(sorted.length * 0.99)] ?? 0, low + LEAST_SPAN);
  const step = roundBelow((high - low) / 3);
  return [Math.floor(low / step) * step, Math.ceil(high / step) * step];
}

function elevation({ ground }: Scene) {
  // Two numbers and not a pair, so that an unchanged range keeps the bitmaps.
  const range = computed(() => heightRange(ground.value?.terrain));
  const lowest = computed(() => range.value[0]);
  const highest = computed(() => range.value[1]);

  return computed<Layer>(() => {
    const [low, high] = [lowest.value, highest.value];
    return {
      ramp: ELEVATION,
      ticks: [low, (low + high) / 2, high].map((height) => `${plain(Number(height.toFixed(3)), 4)} m`),
      caption: "Height relative to the robot's base at the start",
      kinds: [assumed, unknown],
      colour: (tile, i) =>
        seen(tile, i) ? elevationAt(((tile.heights[i] ?? 0) - low) / (high - low)) : null,
    };
  });
}

export const layersOf = (scene: Scene) => ({ Danger: danger(scene), Elevation: elevation(scene) });

export const layers = [
  { name: "Danger", ramp: DANGER },
  { name: "Elevation", ramp: ELEVATION },
] as const;

export const selected = signal<(typeof layers)[number]["name"]>("Danger");
